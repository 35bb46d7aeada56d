package org.wql.engine.blocks;

/** How a thread or a block ended: by which way, and with which visit counts. */
public record ExitOutcome(int way, VisitCounts counts) {
  public boolean isExit() {
    return way > ParallelBlock.COMPLETION;
  }
}
