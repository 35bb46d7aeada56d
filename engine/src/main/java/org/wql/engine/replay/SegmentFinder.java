package org.wql.engine.replay;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Workflow;

/** Finds in each case the part between FROM and TO. */
public final class SegmentFinder {
  private final Workflow workflow;
  private final Replayer replayer;
  private final @Nullable State from;
  private final List<State> to;
  private final Set<String> ends;

  public SegmentFinder(Workflow workflow, @Nullable State from, List<State> to, Replayer replayer) {
    this.replayer = replayer;
    this.workflow = workflow;
    this.from = from;
    this.to = to;
    ends = to.stream().map(State::uri).collect(Collectors.toSet());
  }

  /**
   * What one case shows.
   *
   * @param span null if it started and did not get to the end
   */
  public record Start(CaseRecord record, @Nullable CaseSegment span) {}

  /**
   * Null for a case that never got to FROM. Without TO, an open case counts up to its latest event.
   */
  public @Nullable Start find(CaseRecord record) {
    Trace trace = record.trace();
    if (from == null && to.isEmpty()) {
      return new Start(record, CaseSegment.whole(record));
    }
    List<TimedReplay.Visit> visits = replayer.walk(trace).visits();
    int first = from == null ? 0 : indexOf(visits, 0, Set.of(from.uri()));
    if (first < 0) {
      return null;
    }
    long start = from == null ? trace.start() : visits.get(first).start();
    if (to.isEmpty()) {
      return new Start(record, span(record, visits, first, visits.size(), trace.end() - start));
    }
    int last = lastVisit(visits, first);
    if (last < 0) {
      return new Start(record, null);
    }
    long micros = Math.max(0, visits.get(last).end() - start);
    return new Start(record, span(record, visits, first, afterInside(visits, last, first), micros));
  }

  /** The first visit of a TO state from here on, or that of a composite which is running here. */
  private int lastVisit(List<TimedReplay.Visit> visits, int first) {
    int next = indexOf(visits, first, ends);
    if (next >= 0
        && from != null
        && visits.get(next).element() instanceof State state
        && !encloses(state)) {
      return next;
    }
    for (int i = first - 1; i >= 0; i--) {
      if (visits.get(i).element() instanceof State state
          && ends.contains(state.uri())
          && encloses(state)) {
        return i;
      }
    }
    return next;
  }

  private boolean encloses(State scope) {
    return from != null && workflow.holds(scope, from);
  }

  /** The position after the last visit that lies inside the given one. */
  private int afterInside(List<TimedReplay.Visit> visits, int last, int first) {
    State scope = (State) requireNonNull(visits.get(last).element());
    int end = Math.max(last, first) + 1;
    for (int i = end; scope.type().holdsStates() && i < visits.size(); i++) {
      if (visits.get(i).element() instanceof State state) {
        if (state.uri().equals(scope.uri())) {
          break;
        }
        end = workflow.holds(scope, state) ? i + 1 : end;
      }
    }
    return end;
  }

  private static int indexOf(List<TimedReplay.Visit> visits, int start, Set<String> states) {
    for (int i = start; i < visits.size(); i++) {
      if (visits.get(i).element() instanceof State state && states.contains(state.uri())) {
        return i;
      }
    }
    return -1;
  }

  private static CaseSegment span(
      CaseRecord record, List<TimedReplay.Visit> visits, int first, int end, long micros) {
    List<Trace.Step> steps =
        visits.subList(first, end).stream()
            .map(TimedReplay.Visit::step)
            .filter(Objects::nonNull)
            .toList();
    return new CaseSegment(record, micros, CaseSegment.costsOf(steps), first, end);
  }
}
