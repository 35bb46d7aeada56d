package org.wql.engine.discovery;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;
import org.wql.engine.replay.SpanAllocation;

/** The steps of closed cases in columns, case after case. Instants are seconds since 1970. */
final class StepTable {
  /** What discovery holds for each step at its peak, in this table and beside it. */
  private static final long BYTES_PER_STEP = 160;

  final List<CaseRecord> cases;
  final List<String> activities = new ArrayList<>();
  final Trace.Step[] steps;
  final int[] activity;
  final double[] start;
  final double[] end;
  private final int[] firstStep;

  StepTable(List<CaseRecord> cases, Watchdog watchdog) {
    this.cases = cases;
    int size = cases.stream().mapToInt(each -> each.trace().steps().size()).sum();
    watchdog.charge(BYTES_PER_STEP * size);
    steps = new Trace.Step[size];
    activity = new int[size];
    start = new double[size];
    end = new double[size];
    firstStep = new int[cases.size() + 1];
    Map<String, Integer> numbers = new HashMap<>();
    int next = 0;
    for (int c = 0; c < cases.size(); c++) {
      watchdog.check();
      for (Trace.Step step : cases.get(c).trace().steps()) {
        if (numbers.putIfAbsent(step.activity(), activities.size()) == null) {
          activities.add(step.activity());
        }
        steps[next] = step;
        activity[next] = requireNonNull(numbers.get(step.activity()));
        start[next] = SpanAllocation.seconds(step.start());
        end[next++] = SpanAllocation.seconds(step.end());
      }
      firstStep[c + 1] = next;
    }
  }

  int size() {
    return steps.length;
  }

  /** The positions of one case's steps. */
  int[] trace(int caseIndex) {
    return IntStream.range(firstStep[caseIndex], firstStep[caseIndex + 1]).toArray();
  }

  /** The traces of evenly spread cases that have about so many steps together. */
  List<int[]> sample(int mostSteps) {
    int stride = 1 + size() / mostSteps;
    return IntStream.iterate(0, c -> c < cases.size(), c -> c + stride)
        .mapToObj(this::trace)
        .toList();
  }

  /**
   * Whether two steps run side by side, by more than a sloppy clock would explain.
   *
   * @param shift the seconds by which the second is taken to be later
   */
  boolean overlap(int first, int second, double shift) {
    double from = start[second] + shift;
    double to = end[second] + shift;
    double shared = Math.min(end[first], to) - Math.max(start[first], from);
    double shorter = Math.min(end[first] - start[first], to - from);
    return from < end[first] && to > start[first] && shared >= 0.05 * shorter;
  }
}
