package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Question;
import org.wql.engine.records.LogNames;
import org.wql.engine.records.LogSnapshot;
import org.wql.engine.records.MeasuredCases;
import org.wql.engine.records.Observation;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.SegmentFinder;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** Answers MEASURE: counts from the records what ESTIMATE works out from the model. */
public final class Measurer {
  private final Measurement plan;
  private final MeasuredCases cases;
  private final MeasureGrouping grouping;
  private final int finished;

  private Measurer(Measurement plan, MeasuredCases cases) {
    this.plan = plan;
    this.cases = cases;
    grouping = new MeasureGrouping(plan, cases);
    finished = MeasuredCases.segments(cases.starts()).size();
  }

  public static Result measure(Measurement plan, Execution today) {
    Set<String> warnings = new LinkedHashSet<>();
    Question question = plan.question();
    Execution execution = LogSnapshot.forRecords(today, question);
    Workflow workflow =
        CallActivityExpansion.inline(
            execution.catalog().workflow(question.workflow()),
            execution.catalog(),
            execution.limits(),
            warnings::add);
    MeasuredCases cases =
        new MeasuredCases(Request.of(execution, question, workflow, warnings::add));
    MeasureWarnings.add(plan, cases);
    Measurer measurer = new Measurer(plan, cases);
    MeasuredTable table =
        new MeasuredTable(
            plan.selection(),
            new MeasuredColumns(plan, cases, measurer.grouping),
            cases.expressions().names().vocabulary().costs());
    List<Row> rows = table.rows(measurer.rows());
    cases.expressions().warnOfAbsentActivities();
    Map<String, Object> info =
        Map.of(
            "cases",
            (long) measurer.finished,
            "started",
            (long) cases.starts().size(),
            "warnings",
            List.copyOf(warnings));
    return new Result(table.headings(), rows.iterator(), () -> info);
  }

  /** In the order of their keys; rows per record stay in the order of the records. */
  private List<MeasuredRow> rows() {
    List<MeasuredRow> rows = new ArrayList<>();
    groupsOfCases().forEach((keys, starts) -> addRows(keys, starts, rows));
    if (!plan.perRecord()) {
      rows.sort(Comparator.comparing(MeasuredRow::keys, MeasuredTable.byKeys(key -> false)));
    }
    for (int i = 0; i < plan.keys().size(); i++) {
      int key = i;
      if (!rows.isEmpty() && rows.stream().allMatch(row -> row.keys().get(key) == null)) {
        cases
            .request()
            .warnings()
            .accept(
                "Key %d of GROUP BY has no value in any row: what it reads is missing, or of another type."
                    .formatted(key + 1));
      }
    }
    return rows;
  }

  private Map<List<@Nullable Object>, List<SegmentFinder.Start>> groupsOfCases() {
    if (grouping.caseKeys().isEmpty()) {
      return Map.of(List.of(), cases.starts());
    }
    Map<List<@Nullable Object>, List<SegmentFinder.Start>> groups = new LinkedHashMap<>();
    for (SegmentFinder.Start start : cases.starts()) {
      cases.request().execution().watchdog().check();
      if (start.span() != null || !plan.perRecord()) {
        Observation whole = Observation.ofCase(start.record(), start.span());
        List<@Nullable Object> keys = new ArrayList<>(grouping.caseKeys().size());
        grouping
            .caseKeys()
            .forEach(
                key ->
                    keys.add(
                        cases.expressions().value(key, whole, LogNames.Place.CONDITION_OR_KEY)));
        groups.computeIfAbsent(keys, key -> new ArrayList<>(1)).add(start);
      }
    }
    return groups;
  }

  private void addRows(
      List<@Nullable Object> caseKeys, List<SegmentFinder.Start> starts, List<MeasuredRow> rows) {
    List<CaseSegment> segments = MeasuredCases.segments(starts);
    Observation onlyCase = plan.perRecord() ? RowTally.cases(segments).get(0) : null;
    for (RowTally tally : tallies(segments)) {
      tally.fields().put(Expression.Field.STARTED, (long) starts.size());
      tally
          .fields()
          .put(
              Expression.Field.REACH,
              starts.isEmpty() ? null : (double) segments.size() / starts.size());
      List<@Nullable Object> keys = new ArrayList<>(plan.keys().size());
      for (Expression key : plan.keys()) {
        int ofCase = grouping.caseKeys().indexOf(key);
        keys.add(
            ofCase >= 0
                ? caseKeys.get(ofCase)
                : tally.stepKeys().get(grouping.stepKeys().indexOf(key)));
      }
      rows.add(new MeasuredRow(keys, tally, onlyCase));
    }
  }

  /**
   * A total's probability is its share of all cases. That of other rows is within their group of
   * cases.
   */
  private List<RowTally> tallies(List<CaseSegment> segments) {
    int all = segments.size();
    return switch (plan.selection().rows()) {
      case TOTAL ->
          grouping.overSteps()
              ? StepTallies.of(cases, grouping, segments, finished, plan.perRecord())
              : List.of(RowTally.ofCases(RowTally.counts(all, finished), segments, List::of));
      case STATES -> ElementTallies.of(cases, grouping, segments, /* ofTransitions= */ false);
      case TRANSITIONS -> ElementTallies.of(cases, grouping, segments, /* ofTransitions= */ true);
      case PATHS -> variants(segments).map(variant -> variant.tally(all, showsUris())).toList();
      case STEPS_OF_BEST_PATH ->
          variants(segments)
              .limit(1)
              .flatMap(variant -> variant.steps(all, showsUris()).stream())
              .toList();
      case STEPS_OF_EVERY_PATH ->
          variants(segments).flatMap(variant -> variant.steps(all, showsUris()).stream()).toList();
    };
  }

  private Stream<Variant> variants(List<CaseSegment> segments) {
    return Variant.of(cases.request().workflow(), cases.replayer(), segments).stream();
  }

  private boolean showsUris() {
    return plan.selection()
        .expressions()
        .flatMap(Expression::leaves)
        .anyMatch(Expression.Field.PATH_URI::equals);
  }
}
