package org.wql.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.wql.engine.model.StateType;

/** A workflow with parallel regions, loops and lognormal times, solved and simulated. */
public final class Regions {
  static final int ACTIVITIES_PER_STAGE = 9;
  private static final int STAGES = 3;
  private static final int PEER_CASES = 50_000;
  private static final int OUR_CASES = 1_000_000;
  private static final double PRECISION = 0.001;
  private static final double Z_95 = 1.96;
  private static final double STANDARD_ERRORS_ALLOWED = 4;

  /** An estimate from a sample, and its standard error relative to it. */
  private record Statistic(double value, double error) {
    void requireAgreement(String what, double ours) {
      Comparison.requireSame(what, ours, value, STANDARD_ERRORS_ALLOWED * error + PRECISION);
    }
  }

  private Regions() {}

  static void compare(Consumer<Comparison> report) throws Exception {
    Sketch model = staged(STAGES);
    Sketch tenfold = staged(10 * STAGES);
    Callable<Timing<double[]>> simpy =
        () -> Program.script("python3", "simulate.py", model, String.valueOf(PEER_CASES));
    try (Embedded database = new Embedded()) {
      database.store(model);
      database.store(tenfold);
      Interleaved<Map<String, Object>, double[]> solved =
          Interleaved.around(solve(database, model), simpy);
      Statistic mean = mean(solved.peer().answer());
      Statistic percentile = ninetiethPercentile(solved.peer().answer());
      double needed =
          PEER_CASES * Math.pow(Z_95 * Math.max(mean.error, percentile.error) / PRECISION, 2);
      mean.requireAgreement("Mean", Embedded.number(solved.ours().answer(), "time"));
      percentile.requireAgreement("Percentile", Embedded.number(solved.ours().answer(), "p90"));
      report.accept(
          new Comparison(
              "Mean and 90th percentile to 0.1%, 50 states with regions, loops and distributions",
              solved.ours(),
              String.format(Locale.ROOT, "SimPy, scaled to the %,.0f runs needed", needed),
              scaled(solved.peer(), needed),
              1000,
              solved.growth(() -> solve(database, tenfold))));
      Interleaved<Double, double[]> simulated =
          Interleaved.around(simulate(database, model), simpy);
      mean.requireAgreement("Simulated mean", simulated.ours().answer());
      report.accept(
          new Comparison(
              "A million simulated cases of it",
              simulated.ours(),
              "SimPy, scaled",
              scaled(simulated.peer(), OUR_CASES),
              200,
              simulated.growth(() -> simulate(database, tenfold))));
      Timing<Double> oneCore = onOneCore();
      Comparison.requireSame("Mean on one core", simulated.ours().answer(), oneCore.answer(), 0);
      report.accept(
          new Comparison("The same", simulated.ours(), "WQL on one core", oneCore, 1.7, ""));
    }
  }

  private static Timing<double[]> scaled(Timing<double[]> peer, double cases) {
    return peer.taking(peer.seconds() * cases / PEER_CASES);
  }

  private static Callable<Map<String, Object>> solve(Embedded database, Sketch model) {
    String statement =
        "ESTIMATE time, percentile(time, 90) AS p90 OF %s OPTIONS { method = exact, precision = %s }"
            .formatted(model.name(), PRECISION);
    return () -> database.wql(statement).get(0);
  }

  private static Callable<Double> simulate(Embedded database, Sketch model) {
    String statement =
        "ESTIMATE time OF %s OPTIONS { method = simulation, samples = %d }"
            .formatted(model.name(), OUR_CASES);
    return () -> Embedded.number(database.wql(statement).get(0), "time");
  }

  private static Timing<Double> onOneCore() throws Exception {
    List<String> command = Benchmark.java(System.getProperty("java.class.path"), Regions.class);
    command.add(1, "-XX:ActiveProcessorCount=1");
    String[] printed = Program.run(new ProcessBuilder(command)).answer().strip().split(" ", -1);
    double seconds = Double.parseDouble(printed[1]);
    return new Timing<>(
        Double.parseDouble(printed[0]), seconds, seconds, Long.parseLong(printed[2]));
  }

  /** The simulation alone, for a JVM that sees one core. */
  public static void main(String[] arguments) throws Exception {
    try (Embedded database = new Embedded()) {
      Sketch model = staged(STAGES);
      database.store(model);
      Timing<Double> timing = Timing.of(simulate(database, model));
      System.out.println(timing.answer() + " " + timing.seconds() + " " + timing.bytes());
    }
  }

  private static Statistic mean(double[] sample) {
    double mean = Arrays.stream(sample).sum() / sample.length;
    double variance =
        Arrays.stream(sample).map(x -> (x - mean) * (x - mean)).sum() / (sample.length - 1);
    return new Statistic(mean, Math.sqrt(variance / sample.length) / mean);
  }

  /** Its error is that of the share below it, divided by the density between its neighbours. */
  private static Statistic ninetiethPercentile(double[] sample) {
    double[] sorted = Arrays.stream(sample).sorted().toArray();
    DoubleUnaryOperator quantile = share -> sorted[(int) (share * sorted.length)];
    double density = 0.04 / (quantile.applyAsDouble(0.92) - quantile.applyAsDouble(0.88));
    double value = quantile.applyAsDouble(0.9);
    return new Statistic(value, Math.sqrt(0.9 * 0.1 / sorted.length) / density / value);
  }

  /**
   * A stage has 16 states: a step, two regions with a loop each, and a check that may repeat it.
   */
  static Sketch staged(int stages) {
    Sketch model = new Sketch("stages" + stages);
    Random random = new Random(1);
    model.connect(Sketch.START, "prepare0", 1);
    for (int stage = 0; stage < stages; stage++) {
      String work = "work" + stage;
      step(model, "prepare" + stage, "", random);
      model.add(work, StateType.COMPOSITE, "");
      region(model, work + "a", work, 3, random);
      region(model, work + "b", work, 4, random);
      step(model, "check" + stage, "", random);
      model.connect("prepare" + stage, work, 1);
      model.connect(work, "check" + stage, 1);
      model.connect("check" + stage, work, 0.1);
      model.connect(
          "check" + stage, stage + 1 < stages ? "prepare" + (stage + 1) : Sketch.END, 0.9);
    }
    return model;
  }

  private static void region(Sketch model, String name, String parent, int steps, Random random) {
    model.add(name, StateType.REGION, parent);
    model.add(name + 0, StateType.INITIAL, name);
    for (int i = 1; i <= steps; i++) {
      step(model, name + i, name, random);
      model.connect(name + (i - 1), name + i, 1);
    }
    model.add(name + Sketch.END, StateType.FINAL, name);
    model.connect(name + steps, name + 2, 0.2);
    model.connect(name + steps, name + Sketch.END, 0.8);
  }

  private static void step(Sketch model, String name, String parent, Random random) {
    double mean = 300 + random.nextInt(1500);
    model.step(name, parent, mean, mean / 2);
  }
}
