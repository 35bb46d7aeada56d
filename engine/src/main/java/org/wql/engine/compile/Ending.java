package org.wql.engine.compile;

/** How a strand or a block ended: by which way, and with which visit counts. */
public record Ending(int way, Counts counts) {
  public boolean isExit() {
    return way > Block.COMPLETION;
  }
}
