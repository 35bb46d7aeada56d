package org.wql.importer;

import java.util.Map;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Store;

/**
 * One import, in the caller's transaction.
 *
 * @param config the caller's import options; each reader checks the keys that it takes
 */
public record ImportRequest(
    Document document, Map<String, Object> config, Store store, Limits limits, Watchdog watchdog) {}
