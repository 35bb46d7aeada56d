package org.wql.engine.base;

/** The sizes past which WQL refuses. Lengths are in bytes. */
public record Limits(
    long scriptLength, int nesting, long logSize, long documentSize, int exactStates) {
  public static final Limits DEFAULTS = new Limits(16L << 20, 200, 8L << 30, 64L << 20, 5_000_000);

  /** The most steps that a diagram may have once its calls and repetitions are spelled out. */
  public static final int MOST_NODES = 500_000;
}
