package org.wql.benchmark;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;

/** WQL's choice of a method, beside its other methods. */
final class MethodChoice {
  private static final String TIMER =
      "ESTIMATE time, percentile(time, 90) AS p90, cost OF \"day-surgery\"";

  private MethodChoice() {}

  static void compareTimer(Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded()) {
      database
          .client()
          .importFile(Benchmark.project().resolve("examples/bpmn/day-surgery.bpmn"), Map.of());
      Interleaved<Map<String, Object>, Map<String, Object>> both =
          Interleaved.of(
              () -> database.wql(TIMER + " OPTIONS { method = exact }").get(0),
              () -> database.wql(TIMER + " OPTIONS { method = simulation }").get(0));
      for (String column : List.of("time", "p90", "cost")) {
        Comparison.requireSame(
            column,
            Embedded.number(both.ours().answer(), column),
            Embedded.number(both.peer().answer(), column),
            0.002);
      }
      report.accept(
          both.comparison(
              "Mean, 90th percentile and cost to 0.1% of day surgery, where a timer races a distribution",
              "WQL's simulation", 20, ""));
    }
  }

  static void compareAuto(Consumer<Comparison> report) throws Exception {
    report.accept(
        auto(
            "`auto`: mean and 90th percentile to 1%, 500 activities",
            500, "time, percentile(time, 90)", 0.01));
    report.accept(auto("`auto`: mean to 0.1%, 5,000 activities", 5000, "time", 0.001));
  }

  private static Comparison auto(String work, int activities, String columns, double precision)
      throws Exception {
    Sketch model = Regions.staged(Math.round((float) activities / Regions.ACTIVITIES_PER_STAGE));
    EngineAlone engine = new EngineAlone(model.workflow());
    Function<String, Callable<Double>> by =
        method ->
            () ->
                EngineAlone.number(
                    engine
                        .query(
                            "ESTIMATE %s OF %s OPTIONS { precision = %s, method = %s }"
                                .formatted(columns, model.name(), precision, method))
                        .get(0),
                    0);
    Interleaved<Double, Double> both = Interleaved.of(by.apply("auto"), by.apply("simulation"));
    Comparison.requireSame("Mean", both.ours().answer(), both.peer().answer(), 3 * precision);
    Timing<Double> exact = Timing.once(by.apply("exact"));
    Comparison.requireSame("Exact mean", both.ours().answer(), exact.answer(), 3 * precision);
    if (exact.seconds() < 2 * both.peer().seconds()) {
      Interleaved<Double, Double> withExact = Interleaved.of(by.apply("auto"), by.apply("exact"));
      both = withExact.peer().seconds() < both.peer().seconds() ? withExact : both;
    }
    return both.comparison(
        work + "; engine alone", "the quicker of `exact` and `simulation`", 1 / 1.5, "");
  }
}
