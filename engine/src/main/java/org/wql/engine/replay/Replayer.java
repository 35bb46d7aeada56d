package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** Replays cases on one workflow, each variant once. For one thread. */
public final class Replayer {
  /** Bounds the memory for logs in which few cases are alike. */
  private static final int MOST_REMEMBERED_STOPS = 500_000;

  private record ActivitySequence(List<String> activities, boolean open) {}

  private final Workflow workflow;
  private final Watchdog watchdog;
  private final TokenGame game;
  private final boolean hasInclusiveJoin;
  private final Map<String, List<State>> states = new HashMap<>();
  private final Map<String, Set<ReplayToken>> leading = new HashMap<>();
  private final Map<String, Map<String, Transition>> successions = new HashMap<>();
  private final Map<ActivitySequence, ReplayResult> passages = new HashMap<>();
  private long rememberedStops;

  public Replayer(Workflow workflow, Watchdog watchdog) {
    this(workflow, watchdog, /* skipsSteps= */ false);
  }

  /** One that skips steps lets a case pass them without showing them. */
  public Replayer(Workflow workflow, Watchdog watchdog, boolean skipsSteps) {
    this.workflow = workflow;
    this.watchdog = watchdog;
    game = new TokenGame(workflow, skipsSteps);
    ReplayWays ways = ReplayWays.of(workflow);
    hasInclusiveJoin =
        workflow.states().stream().anyMatch(s -> ways.isInclusive(s) && ways.waitsForOthers(s));
  }

  /** The states that an activity may stand for; none if the workflow lacks it. */
  public List<State> states(String activity) {
    return states.computeIfAbsent(activity, ActivityMatcher.of(workflow)::states);
  }

  boolean surelyLeads(ReplayToken token, String activity) {
    return leading.computeIfAbsent(activity, name -> game.leadingTo(states(name))).contains(token);
  }

  /** Which tokens can help on to an activity. One can help an inclusive join by going elsewhere. */
  Predicate<ReplayToken> leadsTo(String activity) {
    return token -> hasInclusiveJoin || surelyLeads(token, activity);
  }

  public TimedReplay walk(Trace trace) {
    watchdog.check();
    return new ReplayTiming(workflow, trace, this).walk(passage(trace));
  }

  /** The steps that could come after these activities, whatever the guards say. */
  public List<State> next(List<String> activities) {
    List<State> next = new ArrayList<>();
    for (State state : workflow.states()) {
      if (ReplayWays.of(workflow).isStep(state)) {
        List<String> longer = Stream.concat(activities.stream(), Stream.of(state.label())).toList();
        if (passage(longer, true).stops().stream()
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
    return passage(trace).misfit();
  }

  /**
   * Steps that the workflow lacks are passed over, so that they do not hide the other decisions.
   */
  private ReplayResult passage(Trace trace) {
    List<String> activities = new ArrayList<>(trace.steps().size());
    for (Trace.Step step : trace.steps()) {
      if (!states(step.activity()).isEmpty()) {
        activities.add(step.activity());
      }
    }
    return passage(activities, trace.open());
  }

  /** The passage of activities that the workflow has. */
  public ReplayResult passage(List<String> activities, boolean open) {
    ActivitySequence sequence = new ActivitySequence(List.copyOf(activities), open);
    ReplayResult passage = passages.get(sequence);
    if (passage == null) {
      passage =
          workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS ? direct(sequence) : null;
      if (passage == null) {
        passage = new ReplaySearch(game, this, activities, open).run(watchdog);
      }
      rememberedStops += passage.stops().size();
      if (rememberedStops <= MOST_REMEMBERED_STOPS) {
        passages.put(sequence, passage);
      }
    }
    return passage;
  }

  /** The passage over one transition from each step to the next; null where one is missing. */
  private @Nullable ReplayResult direct(ActivitySequence sequence) {
    List<List<State>> starts = ReplayWays.of(workflow).starts(null);
    if (starts.size() != 1) {
      return null;
    }
    State at = starts.get(0).get(0);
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
    return new ReplayResult(List.of(), stops, steps, null);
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
