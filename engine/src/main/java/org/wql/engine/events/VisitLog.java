package org.wql.engine.events;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;

/** The visits of one simulated case in the order of entering. The first is that of the process. */
public final class VisitLog {
  /** Takes the cost of the visit at a position. */
  public interface CostConsumer {
    void accept(int visit, double cost);
  }

  private TimedVisit[] visits = new TimedVisit[4];
  private int size;
  private int cuts;

  public int size() {
    return size;
  }

  public TimedVisit get(int position) {
    return visits[position];
  }

  void add(TimedVisit visit) {
    if (size == visits.length) {
      visits = Arrays.copyOf(visits, 4 * size);
    }
    visits[size++] = visit;
  }

  /**
   * Of the visits inside a scope that started at this very instant, keeps only those that led up to
   * an exit from it.
   *
   * @param counts the visit counts, which lose the visits that are cut away
   */
  void cut(TimedVisit scope, EventQueue clock, TimedVisit exit, int[] counts) {
    Deque<TimedVisit> causes = new ArrayDeque<>(List.of(exit));
    cuts++;
    while (!causes.isEmpty()) {
      TimedVisit visit = causes.pop();
      if (visit.ready >= clock.now() && visit.sparedBy != cuts) {
        visit.sparedBy = cuts;
        if (visit.cause != null) {
          causes.push(visit.cause);
        }
        if (visit.otherCause != null) {
          causes.push(visit.otherCause);
        }
      }
    }
    int first = size;
    while (visits[first - 1] != scope
        && (visits[first - 1].clock != clock || visits[first - 1].ready >= clock.now())) {
      first--;
    }
    for (int i = first; i < size; i++) {
      TimedVisit visit = visits[i];
      if (visit.clock == clock
          && visit.sparedBy != cuts
          && !visit.cutAway
          && visit.isInside(scope)
          && (!visit.sampler.keptWithScope() || Objects.requireNonNull(visit.scope).cutAway)) {
        visit.cutAway = true;
        if (visit.sampler.counter() >= 0) {
          counts[visit.sampler.counter()]--;
        }
      }
    }
  }

  /** Cuts each visit off with its scope, once the case is over. */
  void settle() {
    for (int i = 1; i < size; i++) {
      TimedVisit visit = visits[i];
      TimedVisit scope = Objects.requireNonNull(visit.scope);
      visit.cutAway |= scope.cutAway;
      visit.end = scope.hasOwnTime ? visit.end : Math.min(visit.end, scope.end);
    }
  }

  /**
   * Draws one cost for every visit, and returns the case's total. A scope without its own costs
   * what its inside does. A step that was cut while it still waited costs nothing.
   */
  public double drawCosts(int cost, CostConsumer each) {
    double amount = 0;
    for (int i = size - 1; i >= 0; i--) {
      TimedVisit visit = visits[i];
      DoubleSupplier own = visit.sampler.costs().get(cost);
      boolean ran = !visit.cutAway && (visit.request == null || visit.request.hasStarted());
      amount = !ran ? 0 : own != null ? own.getAsDouble() : visit.inside;
      visit.inside = 0;
      if (visit.scope != null) {
        visit.scope.inside += amount;
      }
      each.accept(i, amount);
    }
    return amount;
  }
}
