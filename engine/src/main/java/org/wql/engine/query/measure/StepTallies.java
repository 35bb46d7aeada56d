package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;
import org.wql.engine.records.LogNames;
import org.wql.engine.records.MeasuredCases;
import org.wql.engine.records.Observation;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;

/** MEASURE's totals over steps: one for each value of the keys that differ between steps. */
final class StepTallies {
  /** An {@link Observation}, and its place in a list. */
  static final long BYTES_PER_OBSERVATION = 72;

  private StepTallies() {}

  /** A bare time or cost is the mean per step, unless a row is all the steps of one case. */
  static List<RowTally> of(
      MeasuredCases cases,
      MeasureGrouping grouping,
      List<CaseSegment> segments,
      int allCases,
      boolean perRecord) {
    Map<List<@Nullable Object>, List<Observation>> groups = new LinkedHashMap<>();
    if (grouping.stepKeys().isEmpty()) {
      groups.put(List.of(), new ArrayList<>());
    }
    for (CaseSegment segment : segments) {
      List<Observation> steps = stepsWithin(segment, cases);
      cases.request().execution().watchdog().check();
      cases.request().execution().watchdog().charge(BYTES_PER_OBSERVATION * steps.size());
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
          List<Observation> summed = wholeCase ? RowTally.cases(segments) : steps;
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

  static List<@Nullable Object> keys(
      Observation step, MeasuredCases cases, MeasureGrouping grouping) {
    List<@Nullable Object> keys = new ArrayList<>(grouping.stepKeys().size());
    grouping
        .stepKeys()
        .forEach(key -> keys.add(cases.expressions().value(key, step, LogNames.Place.STEP)));
    return keys;
  }

  private static List<Observation> stepsWithin(CaseSegment segment, MeasuredCases cases) {
    if (cases.request().from() == null && cases.request().to().isEmpty()) {
      return Observation.ofSteps(segment.record());
    }
    IdentityHashMap<Trace.Step, Observation> steps = byStep(segment.record());
    return segment.of(cases.replayer().walk(segment.record().trace())).stream()
        .map(visit -> steps.get(visit.step()))
        .filter(Objects::nonNull)
        .toList();
  }

  /** By identity, since two steps of a case may be equal. */
  static IdentityHashMap<Trace.Step, Observation> byStep(CaseRecord record) {
    IdentityHashMap<Trace.Step, Observation> steps = new IdentityHashMap<>();
    Observation.ofSteps(record).forEach(step -> steps.put(step.step(), step));
    return steps;
  }
}
