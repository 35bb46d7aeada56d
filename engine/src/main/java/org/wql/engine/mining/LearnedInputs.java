package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.List;
import org.wql.engine.base.Options;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.OutgoingFlows;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Sources;
import org.wql.engine.records.RecordSelection;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SpanAllocation;
import org.wql.engine.replay.TakenTransition;
import org.wql.engine.replay.TimedReplay;

/** What the records that a query names give its estimate. */
public final class LearnedInputs {
  /** The source of what several records show together. */
  public static final String COHORT = "the chosen records";

  private final Request request;
  private final Workflow workflow;
  private final Replayer replayer;

  private LearnedInputs(Request request) {
    this.request = request;
    workflow = request.workflow();
    replayer = new Replayer(workflow, request.execution().watchdog());
  }

  /** The sources between the workflow and the WHERE block, lowest first. */
  public static List<InputLayer> layers(Request request) {
    Sources sources = request.question().sources();
    List<InputLayer> layers = new ArrayList<>();
    if (sources.choosesRecords() || sources.learnProbabilities()) {
      layers.add(new LearnedInputs(request).cohort(sources));
    }
    Ref name = sources.record();
    if (name != null) {
      CaseRecord record = request.execution().catalog().record(request.workflow(), name);
      if (SpanAllocation.wasSeen(record)) {
        layers.add(
            new InputLayer(
                "the steps of record " + name.shown(), new LearnedInputs(request).steps(record)));
      }
      layers.add(new InputLayer("record " + name.shown(), record.settings()));
    }
    return layers;
  }

  /** The probabilities that these records show, and their times and costs as distributions. */
  public static InputLayer everything(Request request, List<CaseRecord> records) {
    return new LearnedInputs(request)
        .learn(
            records,
            /* amounts= */ true,
            /* learns= */ true,
            /* loggedVary= */ true,
            /* statedVary= */ true);
  }

  private InputLayer cohort(Sources sources) {
    boolean discovered = workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS;
    boolean learns = discovered || sources.learnProbabilities();
    List<CaseRecord> records = RecordSelection.chosen(request);
    if (records.isEmpty()) {
      request
          .warnings()
          .accept("No record is chosen, so the estimate uses the workflow's own values.");
    }
    Options options = request.options();
    boolean loggedVary = !options.isSet("observed") || options.observedAsDistribution();
    boolean statedVary = options.isSet("observed") ? options.observedAsDistribution() : discovered;
    return learn(records, sources.choosesRecords(), learns, loggedVary, statedVary);
  }

  private InputLayer learn(
      List<CaseRecord> records,
      boolean amounts,
      boolean learns,
      boolean loggedVary,
      boolean statedVary) {
    ObservedValues values = new ObservedValues(workflow);
    ObservedShares shares = new ObservedShares(workflow);
    int misfits = 0;
    for (CaseRecord record : records) {
      TimedReplay walk =
          SpanAllocation.wasSeen(record)
              ? replayer.walk(record.trace())
              : new TimedReplay(List.of(), null);
      misfits += walk.misfit() != null || walk.hasUnknownStep() ? 1 : 0;
      if (amounts) {
        values.add(record.settings(), walk.visits());
      }
      if (learns) {
        shares.add(record.settings(), walk.visits());
      }
    }
    if (misfits > 0) {
      request
          .warnings()
          .accept(
              ("Records that do not fit the workflow: %d of %d. Their steps' times and costs count, and"
                      + " their decisions as far as they follow it. USING RECORDS WHERE fits() leaves them out.")
                  .formatted(misfits, records.size()));
    }
    List<Setting> settings = new ArrayList<>(values.settings(loggedVary, statedVary));
    settings.addAll(shares.settings());
    return new InputLayer(COHORT, settings);
  }

  /** One case's own times, costs and decisions. */
  private List<Setting> steps(CaseRecord record) {
    TimedReplay walk = replayer.walk(record.trace());
    String misfit = replayer.misfit(record.trace());
    if (misfit != null) {
      request
          .warnings()
          .accept(
              "Record \"%s\" does not fit: %s. Its decisions count as far as it follows the workflow."
                  .formatted(record.name(), misfit));
    }
    ObservedValues values = new ObservedValues(workflow);
    values.add(List.of(), walk.visits());
    List<Setting> settings =
        new ArrayList<>(values.settings(/* loggedVary= */ false, /* statedVary= */ false));
    TakenTransition.of(walk.visits()).stream()
        .filter(this::wasFree)
        .map(TakenTransition::decision)
        .forEach(settings::add);
    return settings;
  }

  private boolean wasFree(TakenTransition choice) {
    return OutgoingFlows.of(workflow, workflow.state(choice.way().source())).hasChoice();
  }
}
