package org.wql.engine.discovery;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.PoolNotes;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.replay.Replayer;

/**
 * Builds a workflow from recorded cases: its structure, then pools and arrivals, then times. The
 * result is simulated and compared with the cases. Where it misses them, it gets case classes, and
 * then gives up pools for the waits that were observed.
 */
public final class Discovery {
  private static final int[] CLASSES = {1, 12, 64};
  private static final int LEAST_CASES_PER_CLASS = 8;
  private static final int MOST_UNFOLDED_TRANSITIONS = 10_000;
  private static final int MOST_REPLAYED_STEPS = 30_000;

  /** A check simulates about so many steps, which gives skewed percentiles to a few percent. */
  private static final int SIMULATED_STEPS = 160_000;

  private static final int LEAST_RUNS = 1000;
  private static final int MOST_RUNS = 20_000;

  /**
   * A distance from the log that classes are not asked to close, and what more classes must gain.
   */
  private static final double CLOSE = 0.035;

  private static final double LEAST_GAIN = 0.015;

  /** A pool that explains this share of its waiting is right, whatever one run of a queue did. */
  private static final double PROVEN = 0.9;

  private record CandidateModel(Workflow workflow, Staffing staffing, TimeSummary times) {}

  private final CaseSimulator simulator;
  private final Watchdog watchdog;
  private final List<CaseRecord> records;
  private final StepTable table;
  private final TimeSummary measured;
  private final ZoneId zone;
  private final List<ArrivalStream> arrivals;
  private final List<String> warnings = new ArrayList<>();

  /** The records have steps and are ordered by their start. At least one is closed. */
  public Discovery(List<CaseRecord> records, CaseSimulator simulator, Watchdog watchdog) {
    this.records = records;
    this.simulator = simulator;
    this.watchdog = watchdog;
    table = new StepTable(records.stream().filter(each -> !each.trace().open()).toList(), watchdog);
    measured = TimeSummary.of(table.cases);
    ZoneId imported = records.get(records.size() - 1).trace().calendarZone();
    zone = imported.equals(ZoneOffset.UTC) ? LoadModel.UTC : imported;
    arrivals = ArrivalMiner.mine(records, zone);
  }

  /** The attributes are the new workflow's. */
  public DiscoveredModel mine(WorkflowName id, Map<String, Object> attributes) {
    ProcessTree tree = InductiveMiner.mine(table, watchdog);
    WalkedStructure built = SuccessionBuilder.build(table, tree, id, watchdog, warnings);
    Workflow workflow = built.workflow().withAttributes(attributes);
    // Every case was walked through these states, and no succession is dropped, so all of them fit.
    return fit(new WalkedStructure(workflow, built.walks(), true), 1);
  }

  /** With the structure and the probabilities of a given workflow. */
  public DiscoveredModel keep(Workflow workflow) {
    double fitness = fitness(workflow, table.cases, watchdog);
    return fit(KeptStructure.walk(table, workflow, fitness, watchdog), fitness);
  }

  /** The share of the cases that replay; in a large log, of an even sample of them. */
  public static double fitness(Workflow workflow, List<CaseRecord> cases, Watchdog watchdog) {
    int stride =
        1
            + cases.stream().mapToInt(each -> each.trace().steps().size()).sum()
                / MOST_REPLAYED_STEPS;
    Replayer replayer = new Replayer(workflow, watchdog);
    return IntStream.iterate(0, c -> c < cases.size(), c -> c + stride)
        .map(c -> replayer.misfit(cases.get(c).trace()) == null ? 1 : 0)
        .average()
        .orElseThrow();
  }

  /** How long the model's cases take, if as many as these come from the first one's start. */
  public static TimeSummary simulate(
      Workflow workflow, List<CaseRecord> cases, CaseSimulator simulator) {
    double steps =
        cases.stream().mapToInt(each -> each.trace().steps().size()).average().orElseThrow();
    int runs = (int) Math.max(LEAST_RUNS, Math.min(MOST_RUNS, SIMULATED_STEPS / steps));
    Instant start = Instant.EPOCH.plus(cases.get(0).trace().start(), ChronoUnit.MICROS);
    return PoolNotes.holdWaiting(workflow)
        ? simulator.underLoad(workflow, runs, Math.min(runs, cases.size()), start)
        : simulator.alone(workflow, runs);
  }

  private DiscoveredModel fit(WalkedStructure structure, double fitness) {
    Staffing staffing =
        Staffing.mine(table, structure.walks(), zone, watchdog)
            .observing(pool -> arrivals.isEmpty());
    CandidateModel best = withClasses(structure, staffing);
    for (double doubtful : new double[] {Staffing.CONVINCING, PROVEN}) {
      Predicate<Staffing.Pool> doubted =
          pool -> pool.fit() != null && pool.fit().explained() < doubtful;
      if (best.times().error(measured) > TimeSummary.TOLERATED
          && staffing.pools().stream().anyMatch(doubted)) {
        staffing = staffing.observing(doubted);
        CandidateModel plainer = withClasses(structure, staffing);
        best =
            plainer.times().error(measured) < best.times().error(measured) - CLOSE ? plainer : best;
      }
    }
    // The winner's own run flatters it, since it won by that run.
    best =
        new CandidateModel(
            best.workflow(), best.staffing(), simulate(best.workflow(), records, simulator));
    return new DiscoveredModel(
        warned(best, fitness), fitness, best.times(), measured, List.copyOf(warnings));
  }

  /** The model with the fewest classes that no more classes clearly improve on. */
  private CandidateModel withClasses(WalkedStructure structure, Staffing staffing) {
    double[] seconds = staffing.seconds();
    Workflow staffed = staffed(structure.workflow(), staffing);
    Workflow inRounds = BackTransitions.marked(staffed, structure.walks());
    BiFunction<Workflow, int[], CandidateModel> candidate =
        (untimed, classOf) -> {
          Workflow workflow = ElementTimes.assign(untimed, structure.walks(), seconds, classOf);
          return new CandidateModel(workflow, staffing, simulate(workflow, records, simulator));
        };
    CandidateModel best = candidate.apply(staffed, new int[table.cases.size()]);
    // One run of a queue strays from its law, which is no reason for classes.
    double slack =
        0.15 * Math.min(1, staffing.queued() / table.cases.size() / Math.max(1, measured.mean()));
    CaseClustering clustering = new CaseClustering(inRounds, structure.walks(), seconds);
    int most =
        Math.min(
            table.cases.size() / LEAST_CASES_PER_CLASS,
            MOST_UNFOLDED_TRANSITIONS / Math.max(1, staffed.transitions().size()));
    for (int classes :
        Arrays.stream(CLASSES).map(count -> Math.min(count, most)).distinct().toArray()) {
      if (!structure.classable()
          || classes == 0
          || best.times().distance(measured) <= CLOSE + slack) {
        break;
      }
      int[] first = clustering.byLongestVisit(classes);
      for (int[] classOf :
          classes == 1 ? List.of(first) : List.of(first, clustering.refined(first, watchdog))) {
        CandidateModel other = candidate.apply(inRounds, classOf);
        if (other.times().distance(measured)
            < best.times().distance(measured) - LEAST_GAIN - slack) {
          best = other;
        }
      }
    }
    return best;
  }

  private Workflow staffed(Workflow workflow, Staffing staffing) {
    Map<String, Object> attributes = new HashMap<>(workflow.attributes());
    Map.of(
            PoolNotes.OBSERVED, names(staffing, fit -> fit == null),
            PoolNotes.QUEUEING, names(staffing, fit -> fit != null && fit.queued() > 0),
            PoolNotes.PARTIAL,
                names(staffing, fit -> fit != null && fit.explained() < Staffing.CONVINCING))
        .forEach(
            (key, names) -> attributes.compute(key, (same, old) -> names.isEmpty() ? null : names));
    return workflow
        .withAttributes(attributes)
        .withLoad(
            new LoadModel(
                staffing.resources(),
                staffing.needs(),
                arrivals,
                workflow.load().variables(),
                zone));
  }

  private static List<String> names(Staffing staffing, Predicate<@Nullable PoolFit> test) {
    return staffing.pools().stream()
        .filter(pool -> test.test(pool.fit()))
        .map(Staffing.Pool::name)
        .sorted()
        .toList();
  }

  /** Adds the warnings about the model, and stores with it those that estimates are to repeat. */
  private Workflow warned(CandidateModel model, double fitness) {
    List<ImportAssumption> kept = new ArrayList<>();
    String misses = model.times().misses(measured);
    if (!misses.isEmpty()) {
      kept.add(
          new ImportAssumption(
              ImportAssumption.Topic.TIME,
              "The model differs from its log by more than 20%: " + misses + "."));
    }
    if (1 - fitness > TimeSummary.TOLERATED) {
      kept.add(
          new ImportAssumption(
              ImportAssumption.Topic.ROUTE,
              "Only %d%% of the log's cases fit the workflow. The others' decisions count as far as they follow it."
                  .formatted(Math.round(100 * fitness))));
    }
    if (table.cases.size() < records.size()) {
      kept.add(
          new ImportAssumption(
              ImportAssumption.Topic.TIME,
              "%d of %d cases were still open and count only as arrivals, so long cases may be too rare."
                  .formatted(records.size() - table.cases.size(), records.size())));
    }
    List<String> observed = names(model.staffing(), fit -> fit == null);
    if (!observed.isEmpty()) {
      kept.add(
          new ImportAssumption(
              ImportAssumption.Topic.LOAD,
              "These resources could not be reproduced from the log, so their waits are kept as observed and do not change with staff or demand: "
                  + quoted(observed)));
    } else if (model.staffing().pools().isEmpty()) {
      kept.add(
          new ImportAssumption(
              ImportAssumption.Topic.LOAD,
              whyNoPools() + " Waits are kept as observed, and do not change with demand."));
    }
    List<String> partial =
        names(model.staffing(), fit -> fit != null && fit.explained() < Staffing.CONVINCING);
    if (!partial.isEmpty()) {
      kept.add(
          new ImportAssumption(
              ImportAssumption.Topic.LOAD,
              "Queues and shifts explain less than half of the waiting for these resources. The rest is kept as observed, and does not change with staff or demand: "
                  + quoted(partial)));
    }
    if (arrivals.isEmpty()) {
      warnings.add("All cases start at the same instant, so the workflow has no arrivals.");
    }
    kept.forEach(note -> warnings.add(note.text()));
    return model
        .workflow()
        .withAttributes(ImportAssumption.addedTo(model.workflow().attributes(), kept));
  }

  private static String quoted(List<String> names) {
    return names.stream().map(WqlText::quoted).collect(Collectors.joining(", ", "", "."));
  }

  private String whyNoPools() {
    if (Arrays.equals(table.start, table.end)) {
      return "The log has one time for each step, which shows no work and so no resources.";
    }
    return records.stream().anyMatch(record -> record.trace().predatesStepAttributes())
        ? "The records were imported before steps kept their resource. Import the log again to get resources."
        : "The log does not say who did its steps, so the workflow has no resources.";
  }
}
