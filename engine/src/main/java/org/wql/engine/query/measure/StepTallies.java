package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.mining.LogNames;
import org.wql.engine.mining.MeasuredCases;
import org.wql.engine.mining.Occurrence;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;

/** MEASURE's totals over steps: one for each value of the keys that differ between steps. */
final class StepTallies {
  /** An {@link Occurrence}, and its place in a list. */
  static final long BYTES_PER_OCCURRENCE = 72;

  private StepTallies() {}

  /** A bare time or cost is the mean per step, unless a row is all the steps of one case. */
  static List<RowTally> of(
      MeasuredCases cases,
      Grouping grouping,
      List<CaseSegment> segments,
      int allCases,
      boolean perRecord) {
    Map<List<@Nullable Object>, List<Occurrence>> groups = new LinkedHashMap<>();
    if (grouping.stepKeys().isEmpty()) {
      groups.put(List.of(), new ArrayList<>());
    }
    for (CaseSegment segment : segments) {
      List<Occurrence> steps = stepsWithin(segment, cases);
      cases.request().execution().watchdog().check();
      cases.request().execution().watchdog().charge(BYTES_PER_OCCURRENCE * steps.size());
      steps.forEach(
          step ->
              groups
                  .computeIfAbsent(keys(step, cases, grouping), key -> new ArrayList<>())
                  .add(step));
    }
    List<RowTally> rows = new ArrayList<>();
    groups.forEach(
        (keys, steps) -> {
          boolean wholeCase = perRecord && keys.isEmpty();
          List<Occurrence> summed = wholeCase ? RowTally.cases(segments) : steps;
          AmountSum sums = new AmountSum();
          summed.forEach(each -> sums.add(each.length(), each.costs()));
          int own =
              keys.isEmpty()
                  ? segments.size()
                  : (int) steps.stream().map(step -> step.record().name()).distinct().count();
          rows.add(
              new RowTally(
                  RowTally.counts(own, allCases), sums, summed.size(), steps, keys, List::of));
        });
    return rows;
  }

  static List<@Nullable Object> keys(Occurrence step, MeasuredCases cases, Grouping grouping) {
    List<@Nullable Object> keys = new ArrayList<>(grouping.stepKeys().size());
    grouping
        .stepKeys()
        .forEach(key -> keys.add(cases.expressions().value(key, step, LogNames.Place.STEP)));
    return keys;
  }

  private static List<Occurrence> stepsWithin(CaseSegment segment, MeasuredCases cases) {
    if (cases.request().from() == null && cases.request().to().isEmpty()) {
      return Occurrence.ofSteps(segment.record());
    }
    IdentityHashMap<Trace.Step, Occurrence> steps = byStep(segment.record());
    return segment.of(cases.replayer().walk(segment.record().trace())).stream()
        .map(visit -> steps.get(visit.step()))
        .filter(Objects::nonNull)
        .toList();
  }

  /** By identity, since two steps of a case may be equal. */
  static IdentityHashMap<Trace.Step, Occurrence> byStep(CaseRecord record) {
    IdentityHashMap<Trace.Step, Occurrence> steps = new IdentityHashMap<>();
    Occurrence.ofSteps(record).forEach(step -> steps.put(step.step(), step));
    return steps;
  }
}
