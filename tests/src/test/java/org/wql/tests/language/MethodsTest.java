package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Declined;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Result;
import org.wql.tests.language.GeneratedWorkflow.Loops;

/** The three methods against brute force, and against each other, on generated workflows. */
class MethodsTest {
  private static final int SCALE = Integer.getInteger("generated.scale", 1);
  private static final String SUMS =
      "time, cost, probability, stddev(time), stddev(cost), percentile(time, 73), percentile(cost, 31), probability(time <= 7), probability(cost > 9)";

  /** A workflow and one question about it. */
  private record Case(Workflow workflow, String goal, Session session) {
    static Case of(long seed, Loops loops, Function<Random, Value> values) {
      Workflow workflow = GeneratedWorkflow.of(seed, loops, values);
      Session session = new Session();
      session.save(workflow);
      return new Case(workflow, GeneratedWorkflow.someGoal(workflow, seed), session);
    }

    Result run(String columns, boolean given, String options) {
      return session.run(
          "ESTIMATE "
              + columns
              + " OF w"
              + (goal == null ? "" : " TO " + goal)
              + (given ? " GIVEN REACHED" : "")
              + " OPTIONS { "
              + options
              + " }");
    }

    List<List<Object>> rows(String columns, boolean given, String options) {
      return rowsOf(run(columns, given, options));
    }
  }

  private static List<List<Object>> rowsOf(Result result) {
    List<List<Object>> rows = new ArrayList<>();
    result.rows().forEachRemaining(row -> rows.add(row.values()));
    return rows;
  }

  @Test
  void searchAndSolverMatchBruteForce() {
    long withCuts =
        LongStream.range(0, 300L * SCALE).filter(MethodsTest::matchesBruteForce).count();
    assertThat(withCuts).isGreaterThan(100L * SCALE);
  }

  /** Returns whether an exit out of parallel regions was among what it compared. */
  private static boolean matchesBruteForce(long seed) {
    Case given = Case.of(seed, Loops.COUNTED, GeneratedWorkflow::smallNumber);
    AllRuns all = new AllRuns(given.workflow, given.goal);
    List<AllRuns.Path> paths = all.paths(1500);
    if (paths == null) {
      return false;
    } else if (paths.isEmpty()) {
      for (String method : List.of("paths", "exact")) {
        assertThatThrownBy(() -> given.rows("time", true, "method = " + method))
            .as("seed %d", seed)
            .hasMessageContaining("[WQL-CANNOT_FINISH]");
      }
      return false;
    }
    double reach = paths.stream().mapToDouble(AllRuns.Path::probability).sum();
    List<List<Object>> expected =
        paths.stream()
            .map(
                path ->
                    List.<Object>of(
                        all.compact(path.run()),
                        path.run().time,
                        all.cost(path.run()),
                        path.probability() / reach))
            .toList();
    List<List<Object>> found = given.rows("compact(path), time, cost, probability", true, "");
    assertSame(found, expected, "paths of seed " + seed);
    assertThat(found.stream().map(row -> (float) (double) row.get(3)).toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
    List<List<Object>> best = given.rows("path, probability", true, "maxPaths = 3");
    for (int rank = 0; rank < Math.min(3, found.size()); rank++) {
      assertThat((double) best.get(rank).get(1))
          .isCloseTo((double) found.get(rank).get(3), within(1e-12));
    }
    for (String method : List.of("paths", "exact")) {
      List<List<Object>> rows =
          new ArrayList<>(
              given.rows("uri(node), visits, probability, time, cost", true, "method = " + method));
      rows.addAll(
          given.rows("uri(edge), visits, probability, time, cost", true, "method = " + method));
      assertSame(rows, elementRows(all, paths, reach), method + " rows of seed " + seed);
    }
    try {
      assertSame(
          given.rows(SUMS, true, "method = exact"),
          given.rows(SUMS, true, "method = paths"),
          "totals of seed " + seed);
    } catch (Declined e) {
      assertThat(e).hasMessageContaining("percentiles of a cost");
    }
    return paths.stream()
        .flatMap(path -> path.run().all())
        .anyMatch(item -> all.isParallel(item) && item.inside.size() > 1 && item.leaves());
  }

  private static List<List<Object>> elementRows(
      AllRuns all, List<AllRuns.Path> paths, double reach) {
    Map<String, double[]> sums = new TreeMap<>();
    for (AllRuns.Path path : paths) {
      Set<String> seen = new HashSet<>();
      path.run()
          .all()
          .skip(1)
          .forEach(
              item -> {
                double[] own = {1, seen.add(item.element.uri()) ? 1 : 0, item.time, all.cost(item)};
                double[] sum =
                    sums.computeIfAbsent(item.element.uri(), uri -> new double[own.length]);
                Arrays.setAll(
                    sum, column -> sum[column] + own[column] * path.probability() / reach);
              });
    }
    return sums.entrySet().stream()
        .map(
            each ->
                Stream.<Object>concat(
                        Stream.of(each.getKey()), Arrays.stream(each.getValue()).boxed())
                    .toList())
        .toList();
  }

  private static void assertSame(
      List<List<Object>> actual, List<List<Object>> expected, String what) {
    Comparator<List<Object>> order =
        Comparator.comparing(
            row ->
                row.stream()
                    .map(
                        value ->
                            value instanceof Double number
                                ? (Object) (float) (number + 1e-3 * Math.PI)
                                : value)
                    .toList()
                    .toString());
    List<List<Object>> got = actual.stream().sorted(order).toList();
    List<List<Object>> wanted = expected.stream().sorted(order).toList();
    assertThat(got).as("%s: %s", what, wanted).hasSameSizeAs(wanted);
    for (int row = 0; row < got.size(); row++) {
      for (int column = 0; column < got.get(row).size(); column++) {
        if (wanted.get(row).get(column) instanceof Double number) {
          assertThat((Double) got.get(row).get(column))
              .as("%s: %s for %s", what, got.get(row), wanted.get(row))
              .isCloseTo(number, within(1e-9 * Math.max(1, number)));
        } else {
          assertThat(got.get(row).get(column)).as(what).isEqualTo(wanted.get(row).get(column));
        }
      }
    }
  }

  @Test
  void pathsApproachTheExactAnswerInLoops() {
    long covered =
        LongStream.range(0, 50L * SCALE).filter(seed -> pathsCoverAll(seed, seed % 2 == 0)).count();
    assertThat(covered).isGreaterThan(15L * SCALE);
  }

  private static boolean pathsCoverAll(long seed, boolean given) {
    Case looping = Case.of(seed, Loops.FREE, GeneratedWorkflow::smallNumber);
    List<Object> exact =
        exactIfAny(looping, "time, cost, probability", given, "")
            .map(result -> rowsOf(result).get(0))
            .orElse(null);
    if (exact == null) {
      return false;
    }
    List<Object> found = looping.rows("time, cost, probability", given, "maxPaths = 500").get(0);
    double missing = (double) exact.get(2) - (double) found.get(2);
    assertThat(missing).isGreaterThan(-1e-9);
    for (int column = 0; column < 2; column++) {
      assertThat((double) found.get(column)).isLessThanOrEqualTo((double) exact.get(column) + 1e-9);
      if (missing < 1e-9) {
        assertThat((double) found.get(column)).isCloseTo((double) exact.get(column), within(1e-6));
      }
    }
    return missing < 1e-9;
  }

  private static Optional<Result> exactIfAny(
      Case each, String columns, boolean given, String options) {
    try {
      return Optional.of(each.run(columns, given, "method = exact " + options));
    } catch (WqlException e) {
      assertThat(e.code()).isIn(ErrorCode.CANNOT_FINISH, ErrorCode.METHOD_DECLINED);
      return Optional.empty();
    }
  }

  @Test
  void intervalsHoldAsOftenAsTheyClaim() {
    int intervals = 0;
    int misses = 0;
    for (long seed = 0; seed < 150L * SCALE; seed++) {
      Case each =
          Case.of(
              seed,
              Loops.FREE,
              seed % 3 == 0 ? GeneratedWorkflow::anyValue : GeneratedWorkflow::smallNumber);
      boolean given = seed % 2 == 0;
      Result exact = exactIfAny(each, SUMS, given, "precision = 0.01").orElse(null);
      List<Object> truth = exact == null ? null : rowsOf(exact).get(0);
      if (truth == null || (double) exact.info().get().getOrDefault("reach", 0.0) < 0.05) {
        continue;
      }
      Result simulated =
          each.run(SUMS, given, "method = simulation, samples = 4000, seed = " + seed);
      List<Object> sampled = rowsOf(simulated).get(0);
      for (int column = 0; column < truth.size(); column++) {
        String name = exact.columns().get(column).name();
        List<?> interval =
            (List<?>)
                Objects.requireNonNullElse(
                    entry(simulated, "intervals", name),
                    List.of(sampled.get(column), sampled.get(column)));
        double slack =
            (double) Objects.requireNonNullElse(entry(exact, "bounds", name), 0.0) + 1e-9;
        boolean missed =
            (double) truth.get(column) < (double) interval.get(0) - slack
                || (double) truth.get(column) > (double) interval.get(1) + slack;
        intervals += missed || !interval.get(0).equals(interval.get(1)) ? 1 : 0;
        misses += missed ? 1 : 0;
      }
    }
    System.out.printf("%d of %d intervals missed%n", misses, intervals);
    assertThat(intervals).isGreaterThan(500);
    // One in a hundred may miss; this allows three deviations of that count.
    assertThat((double) misses).isLessThan(0.01 * intervals + 3 * Math.sqrt(0.01 * intervals));
  }

  @Test
  void simulatedRowsLieWithinTheirBounds() {
    int compared = 0;
    String columns = "uri(node), visits, probability, time, cost";
    for (long seed = 1000; seed < 1000 + 80L * SCALE; seed++) {
      Case each = Case.of(seed, Loops.FREE, GeneratedWorkflow::smallNumber);
      Result exact = exactIfAny(each, columns, false, "").orElse(null);
      if (exact == null || (double) exact.info().get().get("coverage") < 0.05) {
        continue;
      }
      Map<Object, List<Object>> truth =
          rowsOf(exact).stream().collect(Collectors.toMap(row -> row.get(0), row -> row));
      Result simulated = each.run(columns, false, "method = simulation, samples = 4000");
      for (List<Object> row : rowsOf(simulated)) {
        for (int column = 1; column < row.size(); column++, compared++) {
          // Twice the 99% bound is five deviations, which none of these figures should reach.
          double bound =
              (double)
                  Objects.requireNonNullElse(
                      entry(simulated, "bounds", exact.columns().get(column).name()), 0.005);
          assertThat((double) row.get(column))
              .as("seed %d: %s", seed, row)
              .isCloseTo((double) truth.get(row.get(0)).get(column), within(2 * bound));
        }
      }
    }
    assertThat(compared).isGreaterThan(2000);
  }

  @Test
  void boundsOfACoarseGridHoldTheAnswerOfAFineOne() {
    int bounded = 0;
    for (long seed = 2000; bounded < 60 * SCALE; seed++) {
      Case each = Case.of(seed, Loops.FREE, GeneratedWorkflow::anyValue);
      Result coarse = exactIfAny(each, SUMS, false, "precision = 0.5").orElse(null);
      if (coarse == null) {
        continue;
      }
      List<Object> rough = rowsOf(coarse).get(0);
      Result fine = each.run(SUMS, false, "method = exact, precision = 0.002");
      List<Object> truth = rowsOf(fine).get(0);
      for (int column = 0; column < truth.size(); column++) {
        Object bound = entry(coarse, "bounds", coarse.columns().get(column).name());
        bounded += bound == null ? 0 : 1;
        assertThat((double) rough.get(column))
            .as("seed %d, column %d", seed, column)
            .isCloseTo(
                (double) truth.get(column),
                within(
                    (bound == null ? 0 : (double) bound)
                        + 1e-8 * (1 + (double) truth.get(column))));
      }
    }
  }

  private static Object entry(Result result, String key, String column) {
    return ((Map<?, ?>) result.info().get().getOrDefault(key, Map.of())).get(column);
  }
}
