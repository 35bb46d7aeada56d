package org.wql.engine.net;

import org.jspecify.annotations.Nullable;
import org.wql.engine.events.TimedVisit;

/** A token, and what it does next. */
public final class Token implements Comparable<Token> {
  public enum Next {
    /** Finish its node. */
    FINISH,
    /** Set out on its way. */
    DEPART,
    /** Come to the end of its way. */
    ARRIVE,
    /** Nothing, until a join or the scope that it entered lets it go on. */
    WAIT
  }

  public ScopeInstance instance;
  public NetNode node;
  public @Nullable Arc way;

  /** Its latest visit. */
  public TimedVisit visit;

  /** Which visit of its node this is, where that matters. */
  public int number;

  /** The scope that it entered last. */
  public @Nullable ScopeInstance inside;

  public Next next = Next.WAIT;
  public double time;
  public int rank;
  public long serial;

  public Token(ScopeInstance instance, NetNode node, TimedVisit visit) {
    this.instance = instance;
    this.node = node;
    this.visit = visit;
    instance.tokens.add(this);
  }

  /** The way on which it waits at a join, if it does. */
  @Nullable Arc waitsOn() {
    return next == Next.WAIT ? way : null;
  }

  @Override
  public int compareTo(Token other) {
    if (time != other.time) {
      return Double.compare(time, other.time);
    }
    return rank != other.rank
        ? Integer.compare(rank, other.rank)
        : Long.compare(serial, other.serial);
  }
}
