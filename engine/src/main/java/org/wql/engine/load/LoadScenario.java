package org.wql.engine.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.DiagramModel;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.events.LoadSimulation;
import org.wql.engine.events.QueueingModel;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.plan.Horizon;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;

/** One scenario of a workflow with its resources and arrivals, ready to be simulated. */
public final class LoadScenario {
  /** The limit on the cases in progress, in a replication or in all that run at once. */
  public static final int MOST_CASES = 1_000_000;

  private static final double BUSIEST = 1e300;

  /** What does not depend on the sizes of the resources, worked out when it is first needed. */
  private static final class Offer {
    final List<OfferedWork> work = new ArrayList<>();
    double perSecond;
    double visitsPerCase;
    boolean known;
  }

  private final Scenario scenario;
  private final LoadModel load;
  private final List<StreamModel> streams;
  private final Offer offer;
  private @Nullable OfferedLoad offered;

  private LoadScenario(Scenario scenario, LoadModel load, List<StreamModel> streams, Offer offer) {
    this.scenario = scenario;
    this.load = load;
    this.streams = streams;
    this.offer = offer;
  }

  /** A workflow as it is, which need not be stored. */
  public static LoadScenario of(Workflow workflow, Execution execution, Consumer<String> warnings) {
    Workflow marked =
        workflow.hasGateways() ? DiagramModel.withIndependentFlows(workflow) : workflow;
    return of(Scenario.of(
            Request.of(
                execution, Question.unsteered(Ref.name(workflow.label())), marked, warnings)))
        .requireUnits();
  }

  /** Without arrivals, it has one stream whose cases all come at the start. */
  public static LoadScenario of(Scenario scenario) {
    Request request = scenario.request();
    LoadBinding binding = scenario.inputs().load(request.workflow());
    binding.warnings().forEach(request.warnings());
    LoadModel load = binding.load();
    List<ArrivalStream> arrivals =
        load.arrivals().isEmpty()
            ? List.of(
                new ArrivalStream(
                    new ArrivalProcess.Gaps(new Value.Constant(0), WeeklySchedule.ALWAYS)))
            : load.arrivals();
    return new LoadScenario(
        scenario,
        load,
        arrivals.stream()
            .map(
                stream ->
                    new StreamModel(
                        scenario, stream, binding.layersOf(stream, scenario.inputs().layers())))
            .toList(),
        new Offer());
  }

  /** The same cases with other shifts for its resources. */
  public LoadScenario withResources(List<Resource> resources) {
    return new LoadScenario(scenario, load.withResources(resources), streams, offer);
  }

  public Scenario scenario() {
    return scenario;
  }

  public LoadModel load() {
    return load;
  }

  List<StreamModel> streams() {
    return streams;
  }

  /** Refuses, at the fact that caused it, a state that could never start. */
  public LoadScenario requireUnits() {
    streams.forEach(stream -> stream.binding.requireUnits(true));
    return this;
  }

  /** Whether every state has an alternative that is on shift at some time. */
  public boolean hasUnits() {
    return streams.stream()
        .flatMap(stream -> stream.needs.values().stream())
        .allMatch(need -> LoadBinding.shortage(load, need) == null);
  }

  /** Refuses arrivals that bring no case, or within a time ever more. */
  public LoadScenario requireArrivals(Horizon horizon) {
    Request request = scenario.request();
    Workflow workflow = request.workflow();
    String finding = null;
    if (load.arrivals().isEmpty()) {
      finding =
          "has no arrivals. Give them in WHERE or ALTER WORKFLOW, as in ARRIVALS = 6 PER h."
              + BpmnAttributes.reimportNotice(workflow).map(notice -> " " + notice).orElse("");
    } else if (casesPerSecond() == 0) {
      finding = "has no arrivals, since all its rates are 0.";
    } else if (horizon.cases() == null && casesPerSecond() > BUSIEST) {
      finding = "has arrivals with no gap between them. Say how many come, as in FOR 500 CASES.";
    }
    if (finding != null) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          request.question().workflow().place(),
          "Workflow \"" + workflow.label() + "\" " + finding);
    }
    return this;
  }

  private Offer offer() {
    if (!offer.known) {
      for (StreamModel stream : streams) {
        ArrivalRate rate = ArrivalRate.of(stream.stream.process());
        offer.work.addAll(stream.work(rate));
        offer.perSecond += rate.perSecond();
        offer.visitsPerCase = Math.max(offer.visitsPerCase, stream.visitsPerCase());
      }
      offer.known = true;
    }
    return offer;
  }

  public OfferedLoad offeredLoad() {
    if (offered == null) {
      offered = new OfferedLoad(load, offer().work);
    }
    return offered;
  }

  public double casesPerSecond() {
    return offer().perSecond;
  }

  /** More units of a resource than its steps will ever want at once, after a closed weekend too. */
  public double mostAtOnce(String resource) {
    double units = 0;
    double closed = period() == 0 ? 0 : casesPerSecond() * period();
    for (OfferedWork work : offer().work) {
      for (int i = 0; i < work.busyUnits().length; i++) {
        for (Need.Claim claim : work.need().alternatives().get(i).claims()) {
          units +=
              claim.resource().equals(resource)
                  ? claim.units() * (50 + closed + 20 * work.busyUnits()[i])
                  : 0;
        }
      }
    }
    // A composite may hold it for as long as its steps wait for others.
    return 1000 + units;
  }

  double visitsPerCase() {
    return offer().visitsPerCase;
  }

  /** The longest mean time of any state or transition. */
  double longestTime() {
    return streams.stream()
        .flatMap(StreamModel::values)
        .map(Values::time)
        .filter(Objects::nonNull)
        .mapToDouble(time -> Distribution.of(time, Measure.TIME).mean())
        .max()
        .orElse(0);
  }

  /** The names of the costs that some element carries, or that pay adds to. */
  public SortedSet<String> costs() {
    SortedSet<String> names = new TreeSet<>();
    streams.stream()
        .flatMap(StreamModel::values)
        .forEach(values -> names.addAll(values.costs().keySet()));
    if (streams.stream()
        .flatMap(stream -> stream.needs.values().stream())
        .anyMatch(need -> ResourceValues.isPaid(need, load))) {
      names.add(Measure.PAY.name());
    }
    return names;
  }

  /** The seconds after which all shifts and rates repeat; 0 if they never change. */
  double period() {
    List<WeeklyProfile> profiles =
        new ArrayList<>(load.resources().stream().map(Resource::profile).toList());
    for (ArrivalStream stream : load.arrivals()) {
      profiles.add(
          stream.process() instanceof ArrivalProcess.Gaps gaps
              ? WeeklyProfile.sum(List.of(gaps.during()), each -> 1, each -> each)
              : ((ArrivalProcess.Poisson) stream.process()).profile());
    }
    return profiles.stream()
        .mapToDouble(
            each -> each.isConstant() ? 0 : isDaily(each) ? LocalClock.DAY : LocalClock.WEEK)
        .max()
        .orElse(0);
  }

  private static boolean isDaily(WeeklyProfile profile) {
    LongToDoubleFunction level =
        millis ->
            profile.steps().stream()
                .filter(step -> millis % WeeklySchedule.MILLIS_PER_WEEK < step.period().end())
                .findFirst()
                .orElseThrow()
                .level();
    return profile.steps().stream()
        .allMatch(
            step ->
                IntStream.range(1, 7)
                    .allMatch(
                        days ->
                            level.applyAsDouble(
                                    step.period().start() + days * WeeklySchedule.MILLIS_PER_DAY)
                                == step.level()));
  }

  /**
   * What the kernel runs.
   *
   * @param everyVisit false to leave out the visits with no time, cost or need
   */
  public QueueingModel queueingModel(
      Horizon horizon, List<Measure> costs, boolean everyVisit, int mostCases) {
    return new QueueingModel(
        load.resources(),
        streams.stream().map(stream -> stream.cases(costs)).toList(),
        horizon.startIn(load.zone()),
        mostCases,
        everyVisit);
  }

  /**
   * Runs one replication of a limited horizon on this thread. Its cases keep no account of costs.
   */
  public void replicate(
      Horizon horizon, long seed, long replication, Consumer<FinishedCase> cases) {
    requireArrivals(horizon);
    LoadSimulation simulation =
        start(
            queueingModel(horizon, List.of(), true, MOST_CASES),
            horizon,
            seed,
            replication,
            scenario.request().execution().watchdog(),
            cases);
    simulation.drain();
    simulation.releaseMemory();
  }

  /** A replication that has not begun, with the end of its arrivals set. */
  public static LoadSimulation start(
      QueueingModel model,
      Horizon horizon,
      long seed,
      long replication,
      Watchdog watchdog,
      Consumer<FinishedCase> cases) {
    LoadSimulation simulation =
        new LoadSimulation(
            model,
            new SplitMix64(new SplitMix64(seed).next() + replication).next(),
            watchdog,
            cases);
    if (horizon.cases() != null) {
      simulation.closeAfter(horizon.cases());
    } else if (horizon.seconds() != null) {
      simulation.closeAt(horizon.seconds());
    }
    return simulation;
  }
}
