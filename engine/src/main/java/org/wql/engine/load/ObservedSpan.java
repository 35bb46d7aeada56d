package org.wql.engine.load;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.wql.engine.catalog.Request;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.model.FlowGraph;

/**
 * The part of a simulated case between FROM and TO, as MEASURE finds it in a recorded one: from
 * when the first FROM is ready to the end of the first TO at or after it.
 */
final class ObservedSpan {
  private final int from;
  private final BitSet to = new BitSet();

  /** Which visits of the latest case lie in its span. */
  private final BitSet members = new BitSet();

  private double start;
  private double end;
  private boolean started;

  ObservedSpan(Request request) {
    FlowGraph flow = FlowGraph.of(request.workflow());
    from = request.from() == null ? -1 : flow.number(request.from());
    request.to().forEach(state -> to.set(flow.number(state)));
  }

  static boolean applies(Request request) {
    return request.from() != null || !request.to().isEmpty();
  }

  /** Whether the case has both ends. */
  boolean find(FinishedCase finished, List<FinishedCase.FinishedVisit> visits) {
    int first = 0;
    while (from >= 0 && first < visits.size() && visits.get(first).element() != from) {
      first++;
    }
    started = first < visits.size();
    int last = started && !to.isEmpty() ? last(visits, first) : -1;
    if (!started || (to.isEmpty() ? !finished.succeeded() : last < 0)) {
      return false;
    }
    start = from < 0 ? finished.arrival() : visits.get(first).ready();
    end = last < 0 ? finished.end() : visits.get(last).end();
    members.clear();
    for (int i = first; i < visits.size(); i++) {
      FinishedCase.FinishedVisit visit = visits.get(i);
      members.set(i, last < 0 || i <= last || visit.ready() < end || isInside(visits, i, last));
    }
    // Only a part of a composite around TO lies in the span, so its visits count one by one.
    for (int around = last < 0 ? -1 : visits.get(last).scope();
        around >= 0;
        around = visits.get(around).scope()) {
      members.clear(around);
    }
    return true;
  }

  private int last(List<FinishedCase.FinishedVisit> visits, int first) {
    int found = -1;
    for (int i = 0; i < visits.size(); i++) {
      FinishedCase.FinishedVisit visit = visits.get(i);
      // A step that was cut before it started was not reached.
      if (visit.element() >= 0
          && to.get(visit.element())
          && !Double.isNaN(visit.start())
          && (i >= first || isInside(visits, first, i))
          && (found < 0 || visit.end() < visits.get(found).end())) {
        found = i;
      }
    }
    return found;
  }

  private static boolean isInside(List<FinishedCase.FinishedVisit> visits, int inner, int outer) {
    int at = visits.get(inner).scope();
    while (at > outer) {
      at = visits.get(at).scope();
    }
    return at == outer;
  }

  /** Whether the latest case got to FROM. */
  boolean started() {
    return started;
  }

  boolean holds(int visit) {
    return visit >= 0 && members.get(visit);
  }

  double time() {
    return end - start;
  }

  /** Overlaps count once. The waiting of a step that was interrupted is taken as one stretch. */
  double waiting(List<FinishedCase.FinishedVisit> visits) {
    double sum = 0;
    double covered = start;
    for (FinishedCase.FinishedVisit visit :
        visits.stream()
            .filter(each -> each.waiting() > 0)
            .sorted(Comparator.comparingDouble(FinishedCase.FinishedVisit::ready))
            .toList()) {
      double until = Math.min(end, visit.ready() + visit.waiting());
      sum += Math.max(0, until - Math.max(covered, visit.ready()));
      covered = Math.max(covered, until);
    }
    return sum;
  }
}
