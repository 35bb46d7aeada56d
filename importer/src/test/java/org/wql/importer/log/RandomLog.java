package org.wql.importer.log;

import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A seeded log with lifecycles, attributes and costs, whose events all have different times. */
final class RandomLog {
  static final List<String> COLUMNS =
      List.of("case", "activity", "lifecycle", "timestamp", "resource", "cost:total", "value");

  private RandomLog() {}

  /** In the order of time. Each case starts with "In", which it has only once. */
  static List<Map<String, Object>> rows(long seed, int cases) {
    Random random = new Random(seed);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int id = 0; id < cases; id++) {
      List<Deque<String>> steps = new ArrayList<>();
      steps.add(new ArrayDeque<>(List.of("In start", "In complete")));
      for (int i = random.nextInt(6); i > 0; i--) {
        String activity = "ABC".charAt(random.nextInt(3)) + " ";
        String life =
            List.of(
                    "complete",
                    "start complete",
                    "schedule start complete",
                    "start suspend resume complete",
                    "start ate_abort")
                .get(random.nextInt(5));
        steps.add(new ArrayDeque<>(Stream.of(life.split(" ", -1)).map(activity::concat).toList()));
      }
      long minute = random.nextInt(50);
      for (int next = 0; !steps.isEmpty(); next = random.nextInt(2) % Math.max(1, steps.size())) {
        String[] event = steps.get(next).remove().split(" ", -1);
        steps.removeIf(Deque::isEmpty);
        minute += 1 + random.nextInt(20);
        Map<String, Object> row = new HashMap<>();
        row.put("case", "c" + id);
        row.put("activity", event[0]);
        row.put("lifecycle", event[1]);
        row.put("timestamp", OffsetDateTime.parse("2025-03-04T08:00:00Z").plusMinutes(minute));
        row.put("resource", "R" + random.nextInt(3));
        if (event[1].equals("complete")) {
          row.put("cost:total", random.nextInt(400) / 4.0);
          row.put("value", (long) random.nextInt(100));
        }
        rows.add(row);
      }
    }
    rows.sort(Comparator.comparing(row -> (OffsetDateTime) row.get("timestamp")));
    return rows;
  }

  static String csv(List<Map<String, Object>> rows) {
    return rows.stream()
        .map(
            row ->
                COLUMNS.stream()
                    .map(column -> Objects.toString(row.get(column), ""))
                    .collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", String.join(",", COLUMNS) + "\n", "\n"));
  }
}
