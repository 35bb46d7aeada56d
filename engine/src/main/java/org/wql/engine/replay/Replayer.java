package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.StartEvents;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.GoalReachability;

/** Replays cases on one workflow, each variant once. For one thread. */
public final class Replayer {
  /** Bounds the memory for logs in which few cases are alike. */
  private static final int MOST_REMEMBERED_STOPS = 500_000;

  private record ActivitySequence(List<String> activities, boolean open) {}

  private final Workflow workflow;
  private final Watchdog watchdog;
  private final boolean skipsSteps;
  private final Map<String, List<State>> states = new HashMap<>();
  private final Map<String, GoalReachability> leading = new HashMap<>();
  private final Map<String, Map<String, Transition>> successions = new HashMap<>();
  private final Map<ActivitySequence, ReplayResult> replays = new HashMap<>();
  private @Nullable GoalReachability leadingToOtherTokens;
  private long rememberedStops;

  public Replayer(Workflow workflow, Watchdog watchdog) {
    this(workflow, watchdog, /* skipsSteps= */ false);
  }

  /** One that skips steps lets a case pass them without showing them. */
  public Replayer(Workflow workflow, Watchdog watchdog, boolean skipsSteps) {
    this.workflow = workflow;
    this.watchdog = watchdog;
    this.skipsSteps = skipsSteps;
  }

  boolean skipsSteps() {
    return skipsSteps;
  }

  /** The states that an activity may stand for; none if the workflow lacks it. */
  public List<State> states(String activity) {
    return states.computeIfAbsent(activity, ActivityMatcher.of(workflow)::states);
  }

  GoalReachability leadingTo(String activity) {
    return leading.computeIfAbsent(
        activity,
        name ->
            ReplayNet.of(workflow)
                .silentlyTo(
                    node -> node.stored != null && states(name).contains(node.stored), skipsSteps));
  }

  /**
   * Which tokens get silently to a node that bears on others: a join, or the end of their scope.
   */
  GoalReachability leadingToOtherTokens() {
    if (leadingToOtherTokens == null) {
      leadingToOtherTokens =
          ReplayNet.of(workflow).silentlyTo(node -> node.waits() || node.halts, skipsSteps);
    }
    return leadingToOtherTokens;
  }

  public TimedReplay walk(Trace trace) {
    watchdog.check();
    return new ReplayTiming(workflow, trace, this).walk(replay(trace));
  }

  /** The steps that could come after these activities, whatever the guards say. */
  public List<State> next(List<String> activities) {
    List<State> next = new ArrayList<>();
    for (State state : workflow.states()) {
      if (workflow.isStep(state)) {
        List<String> longer = Stream.concat(activities.stream(), Stream.of(state.label())).toList();
        if (replay(longer, true).stops().stream()
            .anyMatch(
                stop ->
                    stop.step() == activities.size() && stop.element().uri().equals(state.uri()))) {
          next.add(state);
        }
      }
    }
    return next;
  }

  /** Why the case does not fit; null if it does. */
  public @Nullable String misfit(Trace trace) {
    for (Trace.Step step : trace.steps()) {
      if (states(step.activity()).isEmpty()) {
        return "the workflow has no \"" + step.activity() + '"';
      }
    }
    return replay(trace).misfit();
  }

  /**
   * Steps that the workflow lacks are passed over, so that they do not hide the other decisions.
   */
  private ReplayResult replay(Trace trace) {
    List<String> activities = new ArrayList<>(trace.steps().size());
    for (Trace.Step step : trace.steps()) {
      if (!states(step.activity()).isEmpty()) {
        activities.add(step.activity());
      }
    }
    return replay(activities, trace.open());
  }

  /** The replay of activities that the workflow has. */
  public ReplayResult replay(List<String> activities, boolean open) {
    ActivitySequence sequence = new ActivitySequence(List.copyOf(activities), open);
    ReplayResult replay = replays.get(sequence);
    if (replay == null) {
      replay =
          workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS ? direct(sequence) : null;
      if (replay == null) {
        replay = new ReplaySearch(ReplayNet.of(workflow), this, activities, open).run(watchdog);
      }
      rememberedStops += replay.stops().size();
      if (rememberedStops <= MOST_REMEMBERED_STOPS) {
        replays.put(sequence, replay);
      }
    }
    return replay;
  }

  /** The replay over one transition from each step to the next; null where one is missing. */
  private @Nullable ReplayResult direct(ActivitySequence sequence) {
    List<State> starts = new StartEvents(workflow, null).events();
    if (starts.size() != 1) {
      return null;
    }
    State at = starts.get(0);
    List<ReplayResult.Stop> stops = new ArrayList<>();
    stops.add(new ReplayResult.Stop(at, ReplayResult.NO_STEP, List.of()));
    int steps = sequence.activities().size();
    for (int i = 0; i < steps + (sequence.open() ? 0 : 1); i++) {
      Transition way =
          successions
              .computeIfAbsent(at.uri(), this::successors)
              .get(i < steps ? sequence.activities().get(i) : "");
      if (way == null) {
        return null;
      }
      at = workflow.state(way.target());
      stops.add(new ReplayResult.Stop(way, ReplayResult.NO_STEP, List.of(stops.size() - 1)));
      stops.add(
          new ReplayResult.Stop(
              at, i < steps ? i : ReplayResult.NO_STEP, List.of(stops.size() - 1)));
    }
    return new ReplayResult(stops, steps, null, null);
  }

  /** A state's transitions by the activity that they lead to; the one to the end has none. */
  private Map<String, Transition> successors(String state) {
    Map<String, Transition> ways = new HashMap<>();
    for (Transition way : workflow.outgoing(state)) {
      State target = workflow.state(way.target());
      ways.putIfAbsent(target.type() == StateType.FINAL ? "" : target.label(), way);
    }
    return ways;
  }
}
