package org.wql.importer;

import java.util.Map;
import org.wql.engine.catalog.Limits;
import org.wql.engine.catalog.Store;
import org.wql.engine.catalog.Watchdog;

/**
 * One import, in the caller's transaction.
 *
 * @param config the caller's import options; each reader checks the keys that it takes
 */
public record ImportRequest(
    Document document, Map<String, Object> config, Store store, Limits limits, Watchdog watchdog) {}
