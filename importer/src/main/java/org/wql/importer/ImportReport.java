package org.wql.importer;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an import stored for one workflow, and what it assumed or left out.
 *
 * @param workflow its name; null for a file that holds none
 */
public record ImportReport(
    @Nullable String workflow, String format, Map<String, Long> counts, List<String> warnings) {}
