package org.wql.engine.resume;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.InstantText;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.binding.WorkflowExpressions;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.CaseProfile;
import org.wql.engine.mining.SetAbstraction;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.plan.Resume;
import org.wql.engine.records.LogSnapshot;
import org.wql.engine.records.RecordSelection;
import org.wql.engine.replay.RecordWarnings;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SpanAllocation;

/** Finds where the cases of a RESUME stand, and says what had to be assumed about them. */
public final class RunningCases {
  private final Request request;
  private final Resume resume;
  private final Function<Inputs, RunnableModel> plainModel;
  private final BiFunction<Inputs, CaseMarking, RunnableModel> markedModel;
  private final RecordWarnings recordWarnings;
  private final Replayer replayer;
  private final Map<String, CaseState> caseStates = new HashMap<>();

  /**
   * The functions give the model that would run from the start, and from a marking of a diagram.
   */
  public RunningCases(
      Request request,
      Function<Inputs, RunnableModel> plainModel,
      BiFunction<Inputs, CaseMarking, RunnableModel> markedModel,
      RecordWarnings recordWarnings) {
    this.markedModel = markedModel;
    this.request = request;
    this.resume = Objects.requireNonNull(request.question().resume());
    this.plainModel = plainModel;
    this.recordWarnings = recordWarnings;
    replayer = new Replayer(request.workflow(), request.execution().watchdog());
  }

  /** A record with no steps is open, and at the start. */
  public static List<CaseRecord> open(Request request) {
    List<CaseRecord> open =
        request.execution().catalog().records(request.workflow().uri()).stream()
            .filter(RunningCases::isOpen)
            .toList();
    return RecordSelection.meeting(
        Objects.requireNonNull(request.question().resume()).filter(), open, request);
  }

  /** Why a log may have no open case, as a sentence to append. */
  public static String hint(Request request) {
    Workflow workflow = request.workflow();
    return workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS
            && !workflow.attributes().containsKey(Workflow.ENDS_WITH)
            && request.question().sources().asOf() == null
        ? " The import option endsWith tells which cases of a log are open."
        : "";
  }

  private static boolean isOpen(CaseRecord record) {
    return record.trace().open() || !SpanAllocation.wasSeen(record);
  }

  /** Where each record stands, in their order. Each one's inputs include its own facts. */
  public List<CaseState> locate(List<CaseRecord> records, Function<CaseRecord, Inputs> inputs) {
    List<Guard> expressions =
        WorkflowExpressions.of(request.workflow(), request.execution().guards());
    Map<CaseProfile, List<CaseRecord>> groups = new LinkedHashMap<>();
    CaseState finished = new CaseState.Finished(request.workflow(), request.execution().guards());
    for (CaseRecord record : records) {
      if (isOpen(record)) {
        Map<String, Object> variables =
            expressions.isEmpty() ? Map.of() : inputs.apply(record).variables();
        groups
            .computeIfAbsent(
                CaseProfile.of(record, variables, expressions), key -> new ArrayList<>())
            .add(record);
        warnOfPassedEnds(record);
      } else {
        caseStates.put(record.name(), finished);
        recordWarnings.add(record, "the case is finished, so nothing remains." + hint(request));
      }
    }
    groups.values().forEach(group -> locate(group, inputs.apply(group.get(0))));
    return records.stream()
        .map(record -> Objects.requireNonNull(caseStates.get(record.name())))
        .toList();
  }

  private void warnOfPassedEnds(CaseRecord record) {
    for (State end : request.to()) {
      if (record.trace().steps().stream()
          .flatMap(step -> replayer.states(step.activity()).stream())
          .anyMatch(state -> state.uri().equals(end.uri()))) {
        recordWarnings.add(
            record,
            request.workflow().describe(end) + " is done already, so TO means the next time.");
      }
    }
  }

  private void locate(List<CaseRecord> records, Inputs inputs) {
    if (SetAbstraction.applies(request)) {
      locateByHistory(records, inputs);
    } else if (plainModel.apply(inputs) instanceof Problem problem) {
      CaseTracker tracker = tracker(problem);
      records.forEach(record -> settle(record, tracker, List.of(follow(record, tracker))));
    } else {
      TokenPlacement tokens =
          new TokenPlacement(
              request, inputs, marking -> markedModel.apply(inputs, marking), recordWarnings);
      records.forEach(
          record ->
              caseStates.put(
                  record.name(),
                  tokens.caseState(record, known(record, /* underWay= */ false), idle(record))));
    }
  }

  private CaseTracker tracker(Problem problem) {
    return new CaseTracker(problem, request.workflow()::isStep, request.execution());
  }

  private BeliefState follow(CaseRecord record, CaseTracker tracker) {
    BeliefState at = BeliefState.START;
    String last = null;
    for (String activity : known(record, /* underWay= */ true)) {
      request.execution().watchdog().check();
      List<State> step = replayer.states(activity);
      Optional<BeliefState> next = tracker.step(at, step);
      if (next.isEmpty()) {
        next = tracker.jump(at, step);
        warnOfJump(record, last, activity, next.isPresent());
      }
      at = next.orElse(at);
      last = activity;
    }
    return at;
  }

  /** The seconds since a case's latest event: those of AFTER, or those up to AS OF. */
  private double idle(CaseRecord record) {
    return secondsSince(record.trace().end(), record);
  }

  private double secondsSince(long event, CaseRecord record) {
    InstantText asOf = request.question().sources().asOf();
    return asOf == null || !LogSnapshot.isDated(record.trace())
        ? resume.after()
        : SpanAllocation.seconds(asOf.micros(record.trace().calendarZone()) - event);
  }

  /** The record's activities that the workflow has, with or without those under way at AS OF. */
  private List<String> known(CaseRecord record, boolean underWay) {
    List<String> known = new ArrayList<>();
    for (LogSnapshot.BegunStep step : LogSnapshot.begunSteps(request, record)) {
      if (replayer.states(step.activity()).isEmpty()) {
        recordWarnings.add(
            record,
            "the workflow has no \"%s\". The estimate passes over that step."
                .formatted(step.activity()));
      } else if (underWay || !step.underWay()) {
        known.add(step.activity());
      }
    }
    return known;
  }

  private void warnOfJump(
      CaseRecord record, @Nullable String last, String activity, boolean followed) {
    recordWarnings.add(
        record,
        "the case left the model %s, where \"%s\" cannot come. The estimate %s."
            .formatted(
                last == null ? "at the start" : "after \"" + last + '"',
                activity,
                followed
                    ? "assumes that it goes on from \"" + activity + "\" as any other case does"
                    : "passes over that step"));
  }

  /**
   * On a discovered workflow the set of a case's activities and the last of them tell where it is.
   */
  private void locateByHistory(List<CaseRecord> records, Inputs inputs) {
    record LocatedCases(CaseRecord record, List<State> steps, List<String> pairs) {}
    SetAbstraction history = new SetAbstraction(request, inputs);
    List<LocatedCases> found = new ArrayList<>();
    for (CaseRecord record : records) {
      List<State> steps =
          known(record, /* underWay= */ true).stream()
              .map(activity -> replayer.states(activity).get(0))
              .toList();
      warnOfUnseenSuccessions(record, steps);
      found.add(
          new LocatedCases(
              record,
              steps,
              steps.isEmpty()
                  ? List.of()
                  : List.of(
                      history.after(steps), history.withoutHistory(steps.get(steps.size() - 1)))));
    }
    CaseTracker tracker = tracker(history.unfold());
    ChoiceRules rules =
        new ChoiceRules(Unfolding.none(request.workflow()), inputs, request.execution().guards());
    Map<String, VisitPeriodicity> periodicities =
        request.workflow().states().stream()
            .collect(Collectors.toMap(State::uri, state -> rules.of(state).periodicity()));
    for (LocatedCases each : found) {
      SortedMap<String, Integer> departures = new TreeMap<>();
      for (State state : each.steps().subList(0, Math.max(0, each.steps().size() - 1))) {
        VisitPeriodicity periodicity = Objects.requireNonNull(periodicities.get(state.uri()));
        if (periodicity.length() > 1) {
          departures.merge(state.uri(), 1, (count, one) -> periodicity.fold(count + one));
        }
      }
      List<BeliefState> beliefs =
          each.pairs().stream().map(pair -> tracker.after(pair, departures)).toList();
      settle(each.record(), tracker, beliefs.isEmpty() ? List.of(BeliefState.START) : beliefs);
    }
  }

  private void warnOfUnseenSuccessions(CaseRecord record, List<State> steps) {
    Workflow workflow = request.workflow();
    for (int i = 0; i < steps.size(); i++) {
      State before = i == 0 ? null : steps.get(i - 1);
      if (workflow.incoming(steps.get(i).uri()).stream()
          .noneMatch(
              transition ->
                  before == null
                      ? workflow.state(transition.source()).type() == StateType.INITIAL
                      : transition.source().equals(before.uri()))) {
        warnOfJump(record, before == null ? null : before.label(), steps.get(i).label(), true);
      }
    }
  }

  /**
   * Where a case is once time has passed in its steps under way, or else since its latest event.
   */
  private Optional<BeliefState> elapsed(
      CaseRecord record, CaseTracker tracker, BeliefState before) {
    BeliefState at = before;
    boolean busy = false;
    for (LogSnapshot.BegunStep step : LogSnapshot.begunSteps(request, record)) {
      if (step.underWay()) {
        at =
            tracker.stillIn(
                at, replayer.states(step.activity()), secondsSince(step.latestEvent(), record));
        busy |= at.threadPositions().anyMatch(thread -> thread.rest() != null);
      }
    }
    return busy || idle(record) == 0 ? Optional.of(at) : tracker.elapse(before, idle(record));
  }

  /** Takes the first of the belief states under which the case can have been idle so long. */
  private void settle(CaseRecord record, CaseTracker tracker, List<BeliefState> beliefs) {
    BeliefState at = beliefs.get(0);
    boolean dated = request.question().sources().asOf() != null;
    if (resume.after() > 0 || dated) {
      List<BeliefState> later =
          beliefs.stream().flatMap(each -> elapsed(record, tracker, each).stream()).toList();
      if (later.isEmpty()) {
        caseStates.put(
            record.name(),
            new CaseState.Finished(request.workflow(), request.execution().guards()));
        recordWarnings.add(
            record,
            "by the model the case has ended within %s, so nothing remains."
                .formatted(dated ? "its idle time" : "the time of AFTER"));
        return;
      }
      at =
          later.stream()
              .filter(each -> tracker.overdue(each).isEmpty())
              .findFirst()
              .orElse(later.get(later.size() - 1));
    }
    List<String> overdue = tracker.overdue(at);
    if (!overdue.isEmpty()) {
      recordWarnings.add(
          record,
          "%s is longer than the model allows for %s and the wait before it. The estimate assumes that it ends now."
              .formatted(
                  dated ? "the time since its latest event" : "AFTER",
                  String.join(" or ", overdue)));
    }
    for (String name : tracker.partlyRun(at)) {
      recordWarnings.add(
          record,
          "only a part of %s remains, so the values inside it count, and not its own."
              .formatted(name));
    }
    caseStates.put(record.name(), new CaseState.Tracked(tracker, at));
  }
}
