package org.wql.engine.base;

/** A method cannot answer this query, though another may. Its detail says why. */
public final class Declined extends WqlException {
  private static final long serialVersionUID = 1L;

  public Declined(String reason) {
    super(ErrorCode.METHOD_DECLINED, reason);
  }
}
