package org.wql.engine.compile;

/**
 * How a strand or block stands at the instant of a cut. What it does at that very instant is cut
 * away, but decides whether it would have won the race.
 *
 * @param kept the counts of the visits that the cut keeps
 * @param way the way by which it ends at that instant, or {@link #RUNNING} or {@link #DONE}
 * @param after its counts if it does end
 */
public record Fate(Counts kept, int way, Counts after) {
  public static final int RUNNING = -1;

  /** Completed before the cut. */
  public static final int DONE = -2;

  public static Fate running(Counts kept) {
    return new Fate(kept, RUNNING, Counts.NONE);
  }

  public static Fate done(Counts counts) {
    return new Fate(counts, DONE, counts);
  }

  public boolean exits() {
    return way > Block.COMPLETION;
  }

  /** The fate of two regions together, this one first. */
  public Fate beside(Fate later) {
    Counts both = kept.and(later.kept);
    if (exits()) {
      return new Fate(both, way, after.and(later.kept));
    } else if (later.exits()) {
      return new Fate(both, later.way, kept.and(later.after));
    } else if (way == RUNNING || later.way == RUNNING) {
      return running(both);
    }
    return new Fate(both, Math.max(way, later.way), after.and(later.after));
  }
}
