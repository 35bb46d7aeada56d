package org.wql.engine.bpmn;

import org.jspecify.annotations.Nullable;

/** A token, and what it does next. */
final class Token implements Comparable<Token> {
  enum Next {
    /** Finish its node. */
    FINISH,
    /** Set out on its way. */
    DEPART,
    /** Come to the end of its way. */
    ARRIVE,
    /** Nothing, until a join or the scope that it entered lets it go on. */
    WAIT
  }

  Instance instance;
  Node node;
  @Nullable Way way;

  /** Its latest visit. */
  Visit visit;

  /** Which visit of its node this is, where that matters. */
  int number;

  /** The scope that it entered last. */
  @Nullable Instance inside;

  Next next = Next.WAIT;
  double time;
  int rank;
  long serial;

  Token(Instance instance, Node node, Visit visit) {
    this.instance = instance;
    this.node = node;
    this.visit = visit;
    instance.tokens.add(this);
  }

  /** The way on which it waits at a join, if it does. */
  @Nullable Way waitsOn() {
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
