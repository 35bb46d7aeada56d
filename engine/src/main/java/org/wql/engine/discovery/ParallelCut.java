package org.wql.engine.discovery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A division of some activities into regions, and of a trace into their passes. */
final class ParallelCut {
  private static final int LOOK_AHEAD = 64;

  /**
   * One pass through the regions.
   *
   * @param ready when all before it had ended
   * @param regions for each region its steps, which may be none
   */
  record Pass(double ready, List<int[]> regions) {}

  private final StepTable table;
  private final int[] regionOf;
  private final int size;

  ParallelCut(StepTable table, List<List<Integer>> regions) {
    this.table = table;
    size = regions.size();
    regionOf = new int[table.activities.size()];
    Arrays.fill(regionOf, -1);
    for (int region = 0; region < size; region++) {
      for (int activity : regions.get(region)) {
        regionOf[activity] = region;
      }
    }
  }

  int size() {
    return size;
  }

  boolean holds(int activity) {
    return regionOf[activity] >= 0;
  }

  int regionOf(int activity) {
    return regionOf[activity];
  }

  /** Where the pass that starts at a position ends: at a foreign step, or where all starts anew. */
  int endOfPass(int[] trace, int from) {
    BitSet seen = new BitSet();
    double latest = Double.NEGATIVE_INFINITY;
    int at = from;
    for (; at < trace.length && holds(table.activity[trace[at]]); at++) {
      int step = trace[at];
      if (seen.get(table.activity[step])
          && table.start[step] >= latest
          && repeatsElsewhere(trace, at, seen)) {
        break;
      }
      seen.set(table.activity[step]);
      latest = Math.max(latest, table.end[step]);
    }
    return at;
  }

  private boolean repeatsElsewhere(int[] trace, int at, BitSet seen) {
    int region = regionOf[table.activity[trace[at]]];
    for (int next = at + 1; next < Math.min(trace.length, at + LOOK_AHEAD); next++) {
      int activity = table.activity[trace[next]];
      if (!holds(activity)) {
        return false;
      } else if (regionOf[activity] != region && seen.get(activity)) {
        return true;
      }
    }
    return false;
  }

  /** Those steps between two positions that belong to a region. */
  int[] project(int[] trace, int from, int to, int region) {
    int[] own = new int[to - from];
    int count = 0;
    for (int at = from; at < to; at++) {
      if (regionOf[table.activity[trace[at]]] == region) {
        own[count++] = trace[at];
      }
    }
    return Arrays.copyOf(own, count);
  }

  List<Pass> passes(List<int[]> traces) {
    List<Pass> passes = new ArrayList<>();
    for (int[] trace : traces) {
      double ready = trace.length == 0 ? 0 : table.start[trace[0]];
      for (int at = 0; at < trace.length; ) {
        int next = Math.max(at + 1, endOfPass(trace, at));
        if (holds(table.activity[trace[at]])) {
          List<int[]> regions = new ArrayList<>();
          for (int region = 0; region < size; region++) {
            regions.add(project(trace, at, next, region));
          }
          passes.add(new Pass(ready, regions));
        }
        for (; at < next; at++) {
          ready = Math.max(ready, table.end[trace[at]]);
        }
      }
    }
    return passes;
  }
}
