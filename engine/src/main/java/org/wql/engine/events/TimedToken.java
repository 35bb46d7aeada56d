package org.wql.engine.events;

import org.jspecify.annotations.Nullable;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.Token;

/** A token of a simulated case. While it is due, it is an entry of an {@link EventQueue}. */
final class TimedToken extends Token<TimedToken> {
  static final int NOT_DUE = -1;

  final CaseRun run;
  final EventQueue clock;

  /** Its latest visit. */
  TimedVisit visit;

  /** Which visit of its node this is, where that matters. */
  int number;

  /** What it waits for or holds at its node. */
  @Nullable ResourceRequest request;

  /** The visit of the scope that it entered last. */
  TimedVisit scopeVisit;

  /** The clock inside that scope. A scope with its own time has its own. */
  EventQueue innerClock;

  /** The last visits of the tokens that have ended inside that scope. */
  @Nullable TimedVisit ended;

  double time;

  /** Decides among the tokens that are due at one instant: the lowest moves first. */
  long order;

  int heapPosition = NOT_DUE;

  TimedToken(
      CaseRun run, @Nullable TimedToken parent, NetNode node, EventQueue clock, TimedVisit visit) {
    super(parent, node);
    this.run = run;
    this.clock = clock;
    this.innerClock = clock;
    this.visit = visit;
    this.scopeVisit = visit;
  }
}
