package org.wql.engine.model;

import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** The visits of a state from the first to the last, both included, counted from 1. */
public record Visits(int first, int last) {
  public static final int UNBOUNDED = Integer.MAX_VALUE;
  public static final Visits ALL = new Visits(1, UNBOUNDED);

  public Visits {
    if (first < 1 || last < first) {
      throw new WqlException(
          ErrorCode.VALUE, "Visits are counted from 1, and the first may not be after the last.");
    }
  }

  public boolean covers(int visit) {
    return first <= visit && visit <= last;
  }
}
