package org.wql.engine.exact;

/** Ends a sweep through discrete time that has met a continuous distribution. */
final class ContinuousDuration extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ContinuousDuration() {
    super(null, null, false, false);
  }
}
