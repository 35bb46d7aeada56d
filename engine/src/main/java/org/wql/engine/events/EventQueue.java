package org.wql.engine.events;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.wql.engine.net.ScopeInstance;
import org.wql.engine.net.Token;

/** A clock, and the tokens that are due on it. A scope with its own time has its own. */
public final class EventQueue {
  private final PriorityQueue<Token> due = new PriorityQueue<>(4);

  /** The visits that started at this very instant. */
  private final List<TimedVisit> fresh = new ArrayList<>();

  private long serial;
  private int cuts;
  private double now;

  double now() {
    return now;
  }

  boolean isIdle() {
    return due.isEmpty();
  }

  void schedule(Token token, Token.Next next, double time, int rank) {
    token.next = next;
    token.time = time;
    token.rank = rank;
    token.serial = serial++;
    due.add(token);
  }

  Token advance() {
    Token token = due.remove();
    if (token.time > now) {
      now = token.time;
      fresh.clear();
    }
    return token;
  }

  void started(TimedVisit visit) {
    fresh.add(visit);
  }

  /**
   * Ends everything inside a scope. Of the visits that started at this instant, only those stay
   * that led up to the exit.
   *
   * @param counts the visit counts, which lose the visits that are cut away
   */
  void cut(ScopeInstance instance, TimedVisit exit, int[] counts) {
    due.removeIf(token -> token.instance.isWithin(instance));
    Deque<TimedVisit> causes = new ArrayDeque<>(List.of(exit));
    cuts++;
    while (!causes.isEmpty()) {
      TimedVisit visit = causes.pop();
      if (visit.start >= now && visit.sparedBy != cuts) {
        visit.sparedBy = cuts;
        Stream.of(visit.cause, visit.otherCause).filter(Objects::nonNull).forEach(causes::push);
      }
    }
    for (TimedVisit visit : fresh) {
      if (visit.sparedBy != cuts && !visit.cutAway && visit.isInside(instance.visit)) {
        visit.cutAway = true;
        int counter = requireNonNull(visit.step).counter();
        if (counter >= 0) {
          counts[counter]--;
        }
      }
    }
  }
}
