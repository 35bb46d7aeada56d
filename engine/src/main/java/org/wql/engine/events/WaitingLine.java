package org.wql.engine.events;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps that wait for the same alternatives. If its first cannot start, none of them can. */
final class WaitingLine {
  final List<ResourceSet> alternatives;
  final TimeIntegral length = new TimeIntegral();

  /** Whether the dispatcher has yet to look at it at this instant. */
  boolean changed;

  /** Requests that came in the order in which they are served, as nearly all do. */
  private final Deque<ResourceRequest> inOrder = new ArrayDeque<>();

  private final PriorityQueue<ResourceRequest> overtaking =
      new PriorityQueue<>(ResourceRequest::compareTurn);

  WaitingLine(List<ResourceSet> alternatives) {
    this.alternatives = alternatives;
  }

  /** The part of its waiting that counts for a pool. */
  double share(ResourcePool pool) {
    return alternatives.stream().filter(set -> Arrays.asList(set.pools).contains(pool)).count()
        / (double) alternatives.size();
  }

  void add(ResourceRequest request, double now) {
    ResourceRequest last = inOrder.peekLast();
    (last == null || last.compareTurn(request) < 0 ? inOrder : overtaking).add(request);
    request.line = this;
    length.add(1, now);
  }

  /** Null if it is empty. */
  @Nullable ResourceRequest first() {
    ResourceRequest usual = first(inOrder);
    ResourceRequest other = overtaking.isEmpty() ? null : first(overtaking);
    return other != null && (usual == null || other.compareTurn(usual) < 0) ? other : usual;
  }

  private @Nullable ResourceRequest first(Queue<ResourceRequest> queue) {
    ResourceRequest first = queue.peek();
    while (first != null && first.line != this) {
      queue.remove();
      first = queue.peek();
    }
    return first;
  }

  /** A request that leaves from the middle is only marked, and swept out with others later. */
  void remove(ResourceRequest request, double now) {
    request.line = null;
    length.add(-1, now);
    if (inOrder.peekFirst() == request) {
      inOrder.removeFirst();
    } else if (overtaking.peek() == request) {
      overtaking.remove();
    } else if (inOrder.size() + overtaking.size() > 2 * length.count()) {
      inOrder.removeIf(each -> each.line != this);
      overtaking.removeIf(each -> each.line != this);
    }
  }

  Stream<ResourceRequest> requests() {
    return Stream.concat(inOrder.stream(), overtaking.stream()).filter(each -> each.line == this);
  }

  /** The position of the free alternative with the unit idle longest, the first in a tie; or -1. */
  int freeAlternative() {
    int best = -1;
    for (int i = 0; i < alternatives.size(); i++) {
      ResourceSet set = alternatives.get(i);
      if (set.isFree() && (best < 0 || set.idleSince() < alternatives.get(best).idleSince())) {
        best = i;
      }
    }
    return best;
  }
}
