package org.wql.engine.discovery;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.wql.engine.replay.SpanAllocation;

/** The steps of one pool in the order of their starts, on the local clock of {@link WeekSlots}. */
final class PoolSteps {
  /** Their positions in the log's table. */
  final int[] steps;

  final double[] ready;
  final double[] start;
  final double[] end;

  /** The seconds in which each lay still. */
  final double[] suspended;

  /** Each one's performer, numbered from 0; -1 if the log names none. */
  final int[] member;

  final int members;

  /** Steps that waited on the same transition, whose delays are of one kind. */
  final List<int[]> alike;

  PoolSteps(StepTable table, CaseWalks walks, int[] own, ZoneId zone) {
    int[] order =
        IndirectSort.mergesort(
            0, own.length, (a, b) -> Double.compare(table.start[own[a]], table.start[own[b]]));
    steps = Arrays.stream(order).map(i -> own[i]).toArray();
    ready = new double[own.length];
    start = new double[own.length];
    end = new double[own.length];
    suspended = new double[own.length];
    member = new int[own.length];
    Map<String, Integer> numbers = new HashMap<>();
    Map<Integer, IntArrayList> byEntry = new TreeMap<>();
    for (int i = 0; i < steps.length; i++) {
      int step = steps[i];
      double shift = WeekSlots.shift(table.start[step], zone);
      start[i] = table.start[step] + shift;
      end[i] = table.end[step] + shift;
      ready[i] = Math.min(start[i], walks.ready[step] + shift);
      suspended[i] = SpanAllocation.seconds(table.steps[step].suspended());
      String name = table.steps[step].resource();
      member[i] = name == null ? -1 : numbers.computeIfAbsent(name, key -> numbers.size());
      byEntry.computeIfAbsent(walks.entryOf(step), key -> new IntArrayList()).add(i);
    }
    members = numbers.size();
    alike = byEntry.values().stream().map(IntArrayList::toArray).toList();
  }

  int size() {
    return steps.length;
  }

  /** Takes a stretch of time in which so many steps were under way. */
  interface Stretch {
    void accept(double from, double to, int busy);
  }

  /** Reports the stretches from the first step's being ready to the last one's end, in order. */
  void sweep(Stretch stretch) {
    double[] starts = Arrays.stream(start).sorted().toArray();
    double[] ends = Arrays.stream(end).sorted().toArray();
    double now = Arrays.stream(ready).min().orElseThrow();
    int started = 0;
    for (int ended = 0; ended < ends.length; ) {
      boolean starting = started < starts.length && starts[started] < ends[ended];
      double next = starting ? starts[started] : ends[ended];
      if (next > now) {
        stretch.accept(now, next, started - ended);
        now = next;
      }
      if (starting) {
        started++;
      } else {
        ended++;
      }
    }
  }
}
