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
    StepSampler station;
    double start;
    double duration;

    /** The strand on whose clock it runs, or to which an own time around it belongs. */
    ControlThread strand;

    /** Whether it starts with that strand, so that the strand's own block never cuts it away. */
    boolean opening;

    /** Whether an own time stands in for its time, so that no cut shortens it. */
    boolean whole;

    Entry(StepSampler station) {
      this.station = station;
      strand = station.step.strand();
    }
  }

  private final BlockNet net;
  private final StepSamplers stations;

  /** Those past the size are kept for reuse. */
  private final List<Entry> entries = new ArrayList<>();

  private int size;

  RaceJournal(BlockNet net, StepSamplers stations) {
    this.net = net;
    this.stations = stations;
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

  Entry add(StepSampler station, double start, double duration, boolean opening) {
    if (size == MOST_ENTRIES) {
      throw BlockNetSampler.endless(net, station.step, MOST_ENTRIES);
    } else if (size == entries.size()) {
      entries.add(new Entry(station));
    }
    Entry entry = entries.get(size++);
    entry.station = station;
    entry.start = start;
    entry.duration = duration;
    entry.strand = station.step.strand();
    entry.opening = opening;
    entry.whole = station.step.isOffClock() && station.step.kind() != BlockStep.StepKind.STUCK;
    stations.count(station, 1);
    return entry;
  }

  /** Cuts every region of a block but one, among the entries from a given position on. */
  void cut(int from, ParallelBlock block, ControlThread winner, double time) {
    int kept = from;
    for (int index = from; index < size; index++) {
      Entry entry = entries.get(index);
      boolean affected = entry.start + entry.duration >= time && loses(entry.strand, block, winner);
      if (affected
          && entry.start >= time
          && !(entry.opening && block.equals(entry.strand.block()))) {
        stations.count(entry.station, -1);
        continue;
      } else if (affected && !entry.whole) {
        entry.duration = time - entry.start;
      }
      Collections.swap(entries, kept++, index);
    }
    size = kept;
  }

  private static boolean loses(ControlThread strand, ParallelBlock block, ControlThread winner) {
    for (ParallelBlock around = strand.block();
        around != null;
        around = around.step().strand().block()) {
      if (around.equals(block)) {
        return !strand.isWithin(winner);
      }
    }
    return false;
  }
}
