package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks that an estimate stays the same when a query restates what EXPLAIN shows of it. */
public final class Restatement {
  private static final Pattern RESTATABLE =
      Pattern.compile(
          "-?[\\d.]+(E-?\\d+)?( [a-z]+)?|(uniform|normal|exponential|lognormal|gamma|triangular)\\([^()]*\\)");

  private Restatement() {}

  /**
   * Restates all inputs together, and a dozen of them alone. Returns their number.
   *
   * @param question what follows ESTIMATE and its columns, without COMPARE
   */
  public static int check(Session session, String question) {
    String estimate = "ESTIMATE time, cost, reach, stddev(cost) " + question;
    List<String> facts = new ArrayList<>();
    for (List<Object> row : session.values("EXPLAIN " + estimate)) {
      if (row.get(0).toString().endsWith(")")
          && RESTATABLE.matcher(row.get(1).toString()).matches()) {
        facts.add(row.get(0) + " = " + row.get(1));
      }
    }
    List<String> blocks = new ArrayList<>(List.of("", String.join(", ", facts)));
    Collections.shuffle(facts, new Random(facts.size()));
    blocks.addAll(facts.subList(0, Math.min(12, facts.size())));
    List<List<Object>> rows =
        session.values(
            estimate
                + IntStream.range(0, blocks.size())
                    .mapToObj(i -> "s%d { %s }".formatted(i, blocks.get(i)))
                    .collect(Collectors.joining(", ", " COMPARE ", "")));
    assertThat(rows).hasSameSizeAs(blocks);
    for (int i = 1; i < rows.size(); i++) {
      for (int column = 0; column < rows.get(0).size(); column++) {
        if (rows.get(0).get(column) instanceof Double expected) {
          assertThat((Double) rows.get(i).get(column))
              .as("column %d of %s, restating %s", column, estimate, blocks.get(i))
              .isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
        }
      }
    }
    return facts.size();
  }
}
