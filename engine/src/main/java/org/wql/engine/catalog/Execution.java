package org.wql.engine.catalog;

import org.wql.engine.guard.GuardParser;
import org.wql.engine.plan.Options;

/** Everything around one running statement. Options are the caller's, without an OPTIONS clause. */
public record Execution(
    Catalog catalog, GuardParser guards, Options options, Limits limits, Watchdog watchdog) {}
