package org.wql.benchmark;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.StateType;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.query.load.LoadQueries;
import org.wql.translator.Translator;

/** Cases that compete for resources: beside SimPy and SSJ, with many in progress, and for long. */
final class Queues {
  /** A query of a limited horizon runs at least so many replications. */
  private static final int REPLICATIONS = 20;

  private static final int CASES = 1_000_000;
  private static final int SIMPY_CASES = 100_000;
  private static final double SERVICE = 240;
  private static final int SERVERS = 10;
  private static final double RATE = 0.8 * SERVERS / SERVICE;
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private Queues() {}

  static void compare(Consumer<Comparison> report) throws Exception {
    compareWithSimPy(report);
    compareWithSsj(report);
    crowd(report);
    lengthen(report);
  }

  private static void compareWithSimPy(Consumer<Comparison> report) throws Exception {
    Sketch ward = ward();
    String facts =
        "ARRIVALS = 6 PER h  RESOURCE Nurse = 3  RESOURCE Doctor = 3  RESOURCE Bay = 8"
            + "  triage NEEDS Nurse  test NEEDS Nurse  review NEEDS Doctor  workup NEEDS Bay";
    Interleaved<Double, double[]> both =
        Interleaved.around(
            () -> meanTime(ward, facts, CASES, CORES, Watchdog.NONE),
            () ->
                Program.script(
                    "python3", "queues.py", ward, String.valueOf(SIMPY_CASES), "6", "3", "3", "8"));
    Timing<Double> ours = both.ours();
    Timing<double[]> peer = both.peer();
    Comparison.requireSame(
        "Time on the ward",
        ours.answer(),
        Arrays.stream(peer.answer()).average().orElseThrow(),
        0.03);
    report.accept(
        new Comparison(
            "A million cases on a ward with three resources, a bay held across parallel steps, and a loop; engine alone",
            ours,
            "SimPy, scaled",
            peer.taking(peer.seconds() * CASES / SIMPY_CASES),
            100,
            ""));
  }

  private static void compareWithSsj(Consumer<Comparison> report) throws Exception {
    for (int threads : List.of(CORES, 1)) {
      Interleaved<Double, Double> both =
          Interleaved.of(
              () -> meanTime(desk(), queue(RATE, SERVERS), CASES, threads, Watchdog.NONE),
              () -> SsjQueue.meanTime(RATE, SERVICE, SERVERS, CASES));
      Comparison.requireSame("Time in the queue", both.ours().answer(), both.peer().answer(), 0.02);
      report.accept(
          new Comparison(
              threads == CORES
                  ? "A million cases in an M/M/10 queue at 80% load; engine alone"
                  : "The same, on one thread",
              both.ours(),
              "SSJ's event scheduler",
              both.peer(),
              1,
              ""));
    }
  }

  /** The logarithm of 10,000 is twice that of 100, so half the speed keeps the promise. */
  private static void crowd(Consumer<Comparison> report) throws Exception {
    Interleaved<Double, Double> both =
        Interleaved.of(
            () -> meanTime(desk(), queue(10_000 / SERVICE, 20_000), CASES, 1, Watchdog.NONE),
            () -> meanTime(desk(), queue(100 / SERVICE, 200), CASES, 1, Watchdog.NONE));
    Comparison.requireSame(
        "Time with no waiting", both.ours().answer(), both.peer().answer(), 0.01);
    report.accept(
        new Comparison(
            "A million cases, 10,000 in progress at once, on one thread",
            both.ours(),
            "WQL with 100 in progress",
            both.peer(),
            0.5,
            ""));
  }

  private static void lengthen(Consumer<Comparison> report) throws Exception {
    Timing<Double> tenfold = withLiveHeap(10 * CASES);
    Timing<Double> shorter = withLiveHeap(CASES);
    Comparison.requireSame("Time in the queue", tenfold.answer(), shorter.answer(), 0.02);
    report.accept(
        new Comparison(
            "Ten million cases in that queue; memory is the heap still in use",
            tenfold,
            "WQL with one million, its time scaled",
            shorter.taking(10 * shorter.seconds()),
            0.9,
            ""));
  }

  /** A second run collects the garbage now and then, to see what stays. */
  private static Timing<Double> withLiveHeap(int cases) throws Exception {
    Timing<Double> timed =
        Timing.of(() -> meanTime(desk(), queue(RATE, SERVERS), cases, 1, Watchdog.NONE));
    long before = liveHeap();
    AtomicLong peak = new AtomicLong(before);
    Watchdog sampling =
        new Watchdog() {
          private int checks;

          @Override
          public void check() {
            if (++checks % (cases / 20_000) == 0) {
              peak.accumulateAndGet(liveHeap(), Math::max);
            }
          }

          @Override
          public void charge(long bytes) {}
        };
    meanTime(desk(), queue(RATE, SERVERS), cases, 1, sampling);
    return new Timing<>(
        timed.answer(), timed.firstSeconds(), timed.seconds(), Math.max(1, peak.get() - before));
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static String queue(double rate, int servers) {
    return "ARRIVALS = %s PER s  RESOURCE P = %d  serve NEEDS P  time(serve) = exponential(%s)"
        .formatted(rate, servers, SERVICE);
  }

  private static double meanTime(
      Sketch model, String facts, int cases, int threads, Watchdog watchdog) {
    Translator translator = new Translator(Limits.DEFAULTS);
    String statement =
        "ESTIMATE time OF %s UNDER LOAD FOR %d CASES WHERE { %s } OPTIONS { samples = %d }"
            .formatted(model.name(), cases / REPLICATIONS, facts, cases);
    Execution execution =
        new Execution(
            new EngineAlone(model.workflow()),
            translator.guards(),
            Options.DEFAULTS,
            Limits.DEFAULTS,
            watchdog);
    LoadQuery query =
        (LoadQuery) translator.translate(statement, Map.of(), null).statements().get(0);
    return EngineAlone.number(new LoadQueries(execution, threads).answer(query).rows().next(), 0);
  }

  private static Sketch desk() {
    Sketch desk = new Sketch("desk");
    desk.add("serve", StateType.SIMPLE, "");
    desk.connect(Sketch.START, "serve", 1);
    desk.connect("serve", Sketch.END, 1);
    return desk;
  }

  private static Sketch ward() {
    Sketch ward = new Sketch("ward");
    ward.step("triage", "", 480, 240);
    ward.add("workup", StateType.COMPOSITE, "");
    Map.of("test", 600, "lab", 2400)
        .forEach(
            (step, time) -> {
              String region = step + "Region";
              ward.add(region, StateType.REGION, "workup");
              ward.add(step + "Start", StateType.INITIAL, region);
              ward.step(step, region, time, time / 2.0);
              ward.add(step + "End", StateType.FINAL, region);
              ward.connect(step + "Start", step, 1);
              ward.connect(step, step + "End", 1);
            });
    ward.step("review", "", 900, 450);
    ward.connect(Sketch.START, "triage", 1);
    ward.connect("triage", "workup", 1);
    ward.connect("workup", "review", 1);
    ward.connect("review", "workup", 0.15);
    ward.connect("review", Sketch.END, 0.85);
    return ward;
  }
}
