package org.wql.engine.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ControlThread;
import org.wql.engine.blocks.ParallelBlock;

/**
 * The steps that were started inside a race, kept until it is known what the cuts leave of them.
 */
final class RaceJournal {
  private static final int MOST_ENTRIES = 2_000_000;

  /** A step. Its times are in ticks. */
  static final class Entry {
    StepSampler sampler;
    double start;
    double duration;

    /** The thread on whose clock it runs, or to which an own time around it belongs. */
    ControlThread thread;

    /** Whether it starts with that thread, so that the thread's own block never cuts it away. */
    boolean opening;

    /** Whether an own time stands in for its time, so that no cut shortens it. */
    boolean whole;

    Entry(StepSampler sampler) {
      this.sampler = sampler;
      thread = sampler.step.thread();
    }
  }

  private final BlockNet net;
  private final StepSamplers samplers;

  /** Those past the size are kept for reuse. */
  private final List<Entry> entries = new ArrayList<>();

  private int size;

  RaceJournal(BlockNet net, StepSamplers samplers) {
    this.net = net;
    this.samplers = samplers;
  }

  int size() {
    return size;
  }

  Entry get(int index) {
    return entries.get(index);
  }

  void clear() {
    size = 0;
  }

  Entry add(StepSampler sampler, double start, double duration, boolean opening) {
    if (size == MOST_ENTRIES) {
      throw BlockNetSampler.endless(net, sampler.step, MOST_ENTRIES);
    } else if (size == entries.size()) {
      entries.add(new Entry(sampler));
    }
    Entry entry = entries.get(size++);
    entry.sampler = sampler;
    entry.start = start;
    entry.duration = duration;
    entry.thread = sampler.step.thread();
    entry.opening = opening;
    entry.whole = sampler.step.isOffClock() && sampler.step.kind() != BlockStep.StepKind.STUCK;
    samplers.count(sampler, 1);
    return entry;
  }

  /** Cuts every region of a block but one, among the entries from a given position on. */
  void cut(int from, ParallelBlock block, ControlThread winner, double time) {
    int kept = from;
    for (int index = from; index < size; index++) {
      Entry entry = entries.get(index);
      boolean affected = entry.start + entry.duration >= time && loses(entry.thread, block, winner);
      if (affected
          && entry.start >= time
          && !(entry.opening && block.equals(entry.thread.block()))) {
        samplers.count(entry.sampler, -1);
        continue;
      } else if (affected && !entry.whole) {
        entry.duration = time - entry.start;
      }
      Collections.swap(entries, kept++, index);
    }
    size = kept;
  }

  private static boolean loses(ControlThread thread, ParallelBlock block, ControlThread winner) {
    for (ParallelBlock around = thread.block();
        around != null;
        around = around.step().thread().block()) {
      if (around.equals(block)) {
        return !thread.isWithin(winner);
      }
    }
    return false;
  }
}
