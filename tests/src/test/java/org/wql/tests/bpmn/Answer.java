package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The rows of a script, and the info of its last statement. */
record Answer(List<List<Object>> rows, Map<String, Object> info) {
  List<Object> column(String name) {
    int position = ((List<?>) info.get("columns")).indexOf(name);
    return rows.stream().map(row -> row.get(position)).toList();
  }

  double number(String column) {
    return (Double) column(column).get(0);
  }

  /** Checks the first row's number: closely, or as far as the samples allow. */
  Answer is(String column, double expected) {
    double relative = "simulation".equals(info.get("method")) ? 0.03 : 1e-5;
    assertThat(number(column))
        .as("%s, %s", column, info)
        .isCloseTo(expected, within(relative * expected + 1e-6));
    return this;
  }

  Map<String, Double> byFirstColumn() {
    return rows.stream()
        .collect(
            Collectors.toMap(row -> (String) row.get(0), row -> (Double) row.get(1), Double::sum));
  }

  List<String> lines() {
    return rows.stream()
        .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining(" | ")))
        .toList();
  }

  String warnings() {
    return String.valueOf(info.get("warnings"));
  }
}
