package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.replay.ReplayResult.Stop;
import org.wql.engine.replay.TimedReplay.Evidence;
import org.wql.engine.replay.TimedReplay.Visit;

/** Puts one case's times on its replay. A wait lies on the transition that enters a step. */
final class ReplayTiming {
  private final Workflow workflow;
  private final Trace trace;
  private final Replayer replayer;
  private final List<Visit> visits = new ArrayList<>();
  private final Map<String, Integer> runningScopes = new HashMap<>();
  private int nextStep;
  private long latest;

  ReplayTiming(Workflow workflow, Trace trace, Replayer replayer) {
    this.workflow = workflow;
    this.trace = trace;
    this.replayer = replayer;
    latest = trace.start();
  }

  TimedReplay walk(ReplayResult replay) {
    List<Stop> stops = replay.stops();
    List<Trace.Step> known =
        trace.steps().stream().filter(step -> !replayer.states(step.activity()).isEmpty()).toList();
    boolean whole = replay.misfit() == null && !trace.open();
    boolean[] proven = new boolean[stops.size()];
    int[] waitsFor = new int[stops.size()];
    Arrays.fill(waitsFor, ReplayResult.NO_STEP);
    for (int i = stops.size() - 1; i >= 0; i--) {
      Stop stop = stops.get(i);
      proven[i] |= stop.step() != ReplayResult.NO_STEP;
      for (int cause : stop.causes()) {
        proven[cause] |= proven[i];
        if (stop.step() != ReplayResult.NO_STEP
            && stops.get(cause).element() instanceof Transition) {
          waitsFor[cause] = stop.step();
        }
      }
    }
    int last = whole ? lastTransition(stops) : -1;
    long[] ready = new long[stops.size()];
    long[] suspended = new long[known.size()];
    for (int i = 0; i < stops.size(); i++) {
      Stop stop = stops.get(i);
      long start = trace.start();
      for (int cause : stop.causes()) {
        start = Math.max(start, ready[cause]);
      }
      long end = start;
      if (stop.step() != ReplayResult.NO_STEP) {
        addStrays(known.get(stop.step()));
        end = addStep(stop.element(), start, suspended[stop.step()]);
      } else if (waitsFor[i] != ReplayResult.NO_STEP) {
        Trace.Step awaited = known.get(waitsFor[i]);
        end += SpanAllocation.waitFor(awaited, start);
        suspended[waitsFor[i]] = SpanAllocation.suspended(awaited, start);
        long waited = end - start + suspended[waitsFor[i]];
        add(new Visit(stop.element(), null, start, end, waited, Evidence.TIMED));
      } else if (i == last) {
        addStrays(null);
        // Steps of other threads may end later than this one's, and are no wait of its own.
        end += Math.max(0, trace.end() - (known.size() == trace.steps().size() ? latest : start));
        boolean timed = end > start || workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS;
        add(
            new Visit(
                stop.element(),
                null,
                start,
                end,
                end - start,
                timed ? Evidence.TIMED : Evidence.NONE));
      } else if (whole || proven[i]) {
        add(
            new Visit(
                stop.element(),
                null,
                start,
                end,
                0,
                proven[i] ? Evidence.ABSORBED : Evidence.NONE));
      }
      ready[i] = end;
    }
    addStrays(null);
    return new TimedReplay(visits, replay.misfit());
  }

  /** The transition into the final state, which takes what follows the last step; else -1. */
  private static int lastTransition(List<Stop> stops) {
    Stop end = stops.isEmpty() ? null : stops.get(stops.size() - 1);
    return end != null
            && end.step() == ReplayResult.NO_STEP
            && end.causes().size() == 1
            && stops.get(end.causes().get(0)).element() instanceof Transition
            && stops.subList(end.causes().get(0), stops.size()).stream()
                .allMatch(s -> s.step() == ReplayResult.NO_STEP)
        ? end.causes().get(0)
        : -1;
  }

  /** Adds the steps that the replay leaves out, up to the given one or to the end. */
  private void addStrays(Trace.@Nullable Step until) {
    while (nextStep < trace.steps().size() && !trace.steps().get(nextStep).equals(until)) {
      Trace.Step stray = trace.steps().get(nextStep);
      List<State> states = replayer.states(stray.activity());
      addStep(states.isEmpty() ? null : states.get(0), stray.start(), 0);
    }
  }

  /** Returns when the step's thread can go on. Its suspended time lies on the way into it. */
  private long addStep(@Nullable Element state, long ready, long suspended) {
    Trace.Step step = trace.steps().get(nextStep++);
    add(
        new Visit(
            state,
            step,
            step.start(),
            step.end(),
            Math.max(0, SpanAllocation.length(step, ready) - suspended),
            Evidence.TIMED));
    latest = Math.max(latest, step.end());
    return Math.max(ready, step.end());
  }

  /** A composite lasts as long as anything inside it. */
  private void add(Visit visit) {
    if (visit.element() instanceof State state) {
      for (State scope : state.parent() == null ? List.<State>of() : workflow.ancestors(state)) {
        Integer at = runningScopes.get(scope.uri());
        Visit outer = at == null ? null : visits.get(at);
        if (at != null && outer != null && visit.end() > outer.end()) {
          long own = visit.end() - outer.start();
          visits.set(at, new Visit(scope, null, outer.start(), visit.end(), own, Evidence.NONE));
        }
      }
      if (state.type().holdsStates() && visit.step() == null) {
        runningScopes.put(state.uri(), visits.size());
        visits.add(new Visit(state, null, visit.start(), visit.end(), 0, Evidence.NONE));
        return;
      }
    }
    visits.add(visit);
  }
}
