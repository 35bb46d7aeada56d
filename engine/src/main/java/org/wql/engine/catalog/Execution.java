package org.wql.engine.catalog;

import org.wql.engine.base.GuardParser;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;

/** Everything around one running statement. Options are the caller's, without an OPTIONS clause. */
public record Execution(
    Catalog catalog, GuardParser guards, Options options, Limits limits, Watchdog watchdog) {}
