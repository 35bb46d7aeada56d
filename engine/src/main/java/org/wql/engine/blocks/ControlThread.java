package org.wql.engine.blocks;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One thread of control: the top level of a run, or a region of a running composite. */
public final class ControlThread {
  /** The time on a region's clock at which it starts; see {@link BlockStep#finish}. */
  public static final long OPENING = -1;

  private final int region;
  private final @Nullable ParallelBlock block;
  final BitSet counters = new BitSet();
  final BitSet outliving = new BitSet();
  @Nullable BlockStep entry;
  boolean exits;

  ControlThread(int region, @Nullable ParallelBlock block) {
    this.region = region;
    this.block = block;
  }

  /** Its region, or {@link ScopeTree#TOP}. */
  public int region() {
    return region;
  }

  /** Null for the top level. */
  public @Nullable ParallelBlock block() {
    return block;
  }

  public BlockStep entry() {
    return requireNonNull(entry);
  }

  /** Those of the counts that belong to states inside this thread. */
  public VisitCounts own(VisitCounts counts) {
    return counts.keep(counters::get);
  }

  /** Those of the counts that may still matter after this thread's block was left. */
  public VisitCounts outliving(VisitCounts counts) {
    return counts.keep(outliving::get);
  }

  /** Whether it has a way out of its block, taken or not. */
  public boolean mayExit() {
    return exits;
  }

  /** Whether this is the given thread, or runs inside it. */
  public boolean isWithin(ControlThread other) {
    return this == other || (block != null && block.step().thread().isWithin(other));
  }

  /** Whether an exit from a sibling, of this thread or of one around it, can cut it. */
  public boolean canBeCut() {
    return block != null && (block.isRace() || block.step().thread().canBeCut());
  }
}
