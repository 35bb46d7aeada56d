package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.events.QueueingModel;
import org.wql.engine.model.LoadModel;
import org.wql.engine.plan.Horizon;
import org.wql.engine.simulation.SharedWorkers;

/**
 * Simulates some scenarios side by side, each in the same fixed number of independent replications
 * (Law, Simulation Modeling and Analysis, chapter 9). Replications of one number share their seed
 * and their length, so differences between scenarios are paired. Threads take whole replications,
 * so their number changes no digit.
 */
public final class Experiment {
  /** Visits of states and transitions in one scenario, after which it stops at any precision. */
  private static final double MOST_VISITS = 2e8;

  private static final double STEEPEST_GROWTH = 8;

  /** A little more than seems needed saves a further round. */
  private static final double MARGIN = 1.1;

  /** What setting up a run costs, in visits. */
  private static final double VISITS_PER_RUN = 200;

  private static final int MOST_FIRST_RUNS = 100;

  final List<LoadScenario> scenarios;
  final Observables wanted;
  final Options options;

  /** By scenario. */
  final List<List<Replication>> replications = new ArrayList<>();

  private final Horizon horizon;
  private final Watchdog watchdog;
  private final int threads;
  private final AtomicLong unbilled = new AtomicLong();
  private long billed;

  public Experiment(
      List<LoadScenario> scenarios,
      Observables wanted,
      Horizon horizon,
      Options options,
      int threads) {
    this.scenarios = scenarios;
    this.wanted = wanted;
    this.horizon = horizon;
    this.options = options;
    this.threads = threads;
    watchdog = scenarios.get(0).scenario().request().execution().watchdog();
  }

  /** A sample for each scenario. Warnings go to the scenarios' request. */
  public List<LoadSample> run(StoppingRule rule) {
    for (LoadScenario scenario : scenarios) {
      inScenario(scenario, () -> prepare(scenario));
    }
    try {
      return horizon.isLongRun() ? new SteadyStateRuns(this, rule).run() : terminating(rule);
    } finally {
      watchdog.charge(-billed);
    }
  }

  private void prepare(LoadScenario scenario) {
    scenario.requireArrivals(horizon);
    if (horizon.isLongRun() && scenario.offeredLoad().isExcessive()) {
      throw scenario.offeredLoad().excess();
    }
    PayRates rates = new PayRates(scenario);
    boolean everyVisit =
        new CaseObserver(
                wanted,
                scenario.scenario().request(),
                rates,
                new LocalClock(horizon.startIn(LoadModel.UTC)))
            .wantsEveryVisit();
    QueueingModel model =
        scenario.queueingModel(
            horizon,
            wanted.costs(),
            everyVisit,
            LoadScenario.MOST_CASES / (horizon.isLongRun() ? SampledValue.REPLICATIONS : 1));
    replications.add(
        Stream.generate(() -> new Replication(scenario, wanted, horizon, model, rates, unbilled))
            .limit(SampledValue.REPLICATIONS)
            .toList());
  }

  /** An error says which scenario it is about. */
  public static void inScenario(LoadScenario scenario, Runnable work) {
    try {
      work.run();
    } catch (WqlException e) {
      String name = scenario.scenario().name();
      throw name == null
          ? e
          : new WqlException(
              e.code(), e.place(), "Scenario " + WqlText.name(name) + ": " + e.detail());
    }
  }

  private List<LoadSample> terminating(StoppingRule rule) {
    double slowest =
        scenarios.stream().mapToDouble(LoadScenario::casesPerSecond).min().orElseThrow();
    double perRun =
        horizon.cases() != null
            ? (double) horizon.cases()
            : Math.max(1, slowest * requireNonNull(horizon.seconds()));
    double first = Math.ceil(rule.fewestCases() / perRun / SampledValue.REPLICATIONS);
    long done = 0;
    long runs = (long) (options.samples() != null ? first : Math.min(MOST_FIRST_RUNS, first));
    while (true) {
      long from = done;
      long until = runs;
      forEach(
          (replication, number) -> {
            for (long run = from; run < until; run++) {
              replication.begin(options.seed(), run * SampledValue.REPLICATIONS + number);
              replication.runToEnd();
              replication.check();
            }
          });
      done = runs;
      List<LoadSample> samples = samples(0);
      double affordable = affordable(samples, VISITS_PER_RUN * done * SampledValue.REPLICATIONS);
      double growth = rule.growth(samples, affordable);
      if (growth <= 1 || affordable <= MARGIN) {
        return samples;
      }
      runs = (long) Math.ceil(done * step(growth, affordable));
    }
  }

  /** The factor of the next round. */
  static double step(double growth, double affordable) {
    return Math.min(growth * MARGIN, Math.min(STEEPEST_GROWTH, affordable));
  }

  /** By which factor the samples can grow within the limit on work. */
  double affordable(List<LoadSample> samples, double visitsBeside) {
    return MOST_VISITS
        / (visitsBeside
            + samples.stream()
                .mapToDouble(
                    sample -> sample.cases() * Math.max(1, sample.scenario().visitsPerCase()))
                .max()
                .orElseThrow());
  }

  List<LoadSample> samples(double warmUp) {
    return IntStream.range(0, scenarios.size())
        .mapToObj(
            i ->
                new LoadSample(
                    scenarios.get(i),
                    wanted,
                    replications.get(i).stream().map(Replication::tally).toList(),
                    warmUp))
        .toList();
  }

  /** Does the same to every replication of every scenario, which it is given with its number. */
  void forEach(ObjIntConsumer<Replication> work) {
    Watchdog billing =
        new Watchdog() {
          @Override
          public void check() {
            watchdog.check();
            bill();
          }

          @Override
          public void charge(long bytes) {
            unbilled.addAndGet(bytes);
          }
        };
    SharedWorkers.forEach(
        scenarios.size() * SampledValue.REPLICATIONS,
        threads,
        billing,
        (checkpoint, worker) ->
            task -> {
              int scenario = task / SampledValue.REPLICATIONS;
              int number = task % SampledValue.REPLICATIONS;
              inScenario(
                  scenarios.get(scenario),
                  () ->
                      replications
                          .get(scenario)
                          .get(number)
                          .work(checkpoint, each -> work.accept(each, number)));
            });
    bill();
  }

  private void bill() {
    long more = unbilled.getAndSet(0);
    if (billed + more > Runtime.getRuntime().maxMemory() / 2) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The cases in progress pass the limit of half the Java heap, %d MB."
              .formatted(Runtime.getRuntime().maxMemory() >> 21));
    }
    watchdog.charge(more);
    billed += more;
  }
}
