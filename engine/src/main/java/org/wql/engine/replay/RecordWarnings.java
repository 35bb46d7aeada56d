package org.wql.engine.replay;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.wql.engine.model.CaseRecord;

/** Warnings about single records. Each is said once, with the records that it is about. */
public final class RecordWarnings {
  private static final int MOST_REMARKS = 20;
  private static final int MOST_NAMES = 3;

  private final Map<String, Set<String>> records = new LinkedHashMap<>();

  public void add(CaseRecord record, String remark) {
    records.computeIfAbsent(remark, key -> new LinkedHashSet<>()).add(record.name());
  }

  public void report(Consumer<String> warnings) {
    records.entrySet().stream()
        .limit(MOST_REMARKS)
        .forEach(
            entry ->
                warnings.accept(
                    (entry.getValue().size() == 1 ? "Record " : "Records ")
                        + Conformance.listed(List.copyOf(entry.getValue()), MOST_NAMES)
                        + ": "
                        + entry.getKey()));
    if (records.size() > MOST_REMARKS) {
      warnings.accept(
          "Further warnings about single records: %d. RESUME RECORD shows those of one."
              .formatted(records.size() - MOST_REMARKS));
    }
  }
}
