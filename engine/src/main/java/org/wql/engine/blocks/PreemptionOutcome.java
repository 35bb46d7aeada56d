package org.wql.engine.blocks;

/**
 * How a thread or block stands at the instant of a cut. What it does at that very instant is cut
 * away, but decides whether it would have won the race.
 *
 * @param kept the counts of the visits that the cut keeps
 * @param way the way by which it ends at that instant, or {@link #RUNNING} or {@link #DONE}
 * @param after its counts if it does end
 */
public record PreemptionOutcome(VisitCounts kept, int way, VisitCounts after) {
  public static final int RUNNING = -1;

  /** Completed before the cut. */
  public static final int DONE = -2;

  public static PreemptionOutcome running(VisitCounts kept) {
    return new PreemptionOutcome(kept, RUNNING, VisitCounts.NONE);
  }

  public static PreemptionOutcome done(VisitCounts counts) {
    return new PreemptionOutcome(counts, DONE, counts);
  }

  public boolean exits() {
    return way > ParallelBlock.COMPLETION;
  }

  /** The preemption of two regions together, this one first. */
  public PreemptionOutcome beside(PreemptionOutcome later) {
    VisitCounts both = kept.and(later.kept);
    if (exits()) {
      return new PreemptionOutcome(both, way, after.and(later.kept));
    } else if (later.exits()) {
      return new PreemptionOutcome(both, later.way, kept.and(later.after));
    } else if (way == RUNNING || later.way == RUNNING) {
      return running(both);
    }
    return new PreemptionOutcome(both, Math.max(way, later.way), after.and(later.after));
  }
}
