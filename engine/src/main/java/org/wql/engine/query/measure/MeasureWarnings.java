package org.wql.engine.query.measure;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.wql.engine.base.Guard;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sources;
import org.wql.engine.records.LogWord;
import org.wql.engine.records.MeasuredCases;
import org.wql.engine.replay.SpanAllocation;

/**
 * Says which records a MEASURE leaves out or counts only in part, and what their import assumed.
 */
final class MeasureWarnings {
  private final MeasuredCases cases;
  private final Request request;

  private MeasureWarnings(MeasuredCases cases) {
    this.cases = cases;
    request = cases.request();
  }

  static void add(Measurement plan, MeasuredCases cases) {
    MeasureWarnings warnings = new MeasureWarnings(cases);
    warnings.ofOmittedCases();
    warnings.ofMisfits(plan.selection().rows());
    warnings.ofImport(plan.selection());
  }

  private void ofOmittedCases() {
    Sources sources = request.question().sources();
    List<CaseRecord> records = cases.records();
    warn(
        records.stream().filter(record -> !SpanAllocation.wasSeen(record)).count(),
        "Records that have no steps, and are left out: %d.");
    if (!request.to().isEmpty()) {
      warn(
          cases.starts().stream()
              .filter(start -> start.span() == null && start.record().trace().open())
              .count(),
          "Open cases that have started and may still get to the end: %d.");
    } else if (!sources.open()) {
      warn(
          records.stream().filter(record -> record.trace().open()).count(),
          "Open cases that are left out: %d."
              + (sources.asOf() == null ? "" : " USING OPEN RECORDS chooses them."));
    }
    if (records.isEmpty()) {
      request
          .warnings()
          .accept(
              "There are no records to measure."
                  + (sources.open() && sources.asOf() == null
                      ? " AS OF, or the import option endsWith, tells which cases of a log are open."
                      : ""));
    }
    if (!request.question().facts().isEmpty()) {
      request.warnings().accept("MEASURE counts what happened, so it ignores the facts in WHERE.");
    }
  }

  private void ofMisfits(Selection.Rows rows) {
    boolean needsReplay =
        rows == Selection.Rows.STATES
            || rows == Selection.Rows.TRANSITIONS
            || Stream.concat(Stream.ofNullable(request.from()), request.to().stream())
                .anyMatch(state -> !request.workflow().isStep(state));
    if (needsReplay) {
      warn(
          cases.records().stream()
              .filter(
                  record ->
                      SpanAllocation.wasSeen(record)
                          && cases.replayer().misfit(record.trace()) != null)
              .count(),
          "Cases that do not fit the workflow: %d. All their steps count, but other states and transitions only as far as they follow it.");
    }
  }

  /** What the import of a diagram assumed does not bear on what its records show. */
  private void ofImport(Selection selection) {
    if (request.workflow().semantics() != Workflow.Semantics.DIRECTLY_FOLLOWS) {
      return;
    }
    Stream<ImportAssumption.Topic> asked =
        selection
            .expressions()
            .flatMap(MeasureGrouping::operands)
            .map(MeasureGrouping::formula)
            .filter(Objects::nonNull)
            .flatMap(Guard::variables)
            .map(this::topicOf);
    Stream.concat(Stream.of(ImportAssumption.Topic.ROUTE), asked)
        .distinct()
        .flatMap(
            topic -> ImportAssumption.warnings(request.workflow(), topic, state -> true).stream())
        .forEach(request.warnings());
  }

  private ImportAssumption.Topic topicOf(String name) {
    LogWord word = LogWord.named(name);
    if (cases.expressions().names().vocabulary().costs().contains(name)) {
      return ImportAssumption.Topic.COST;
    }
    return word != null && (word.isDuration() || word.isInstant())
        ? ImportAssumption.Topic.TIME
        : ImportAssumption.Topic.ROUTE;
  }

  private void warn(long count, String warning) {
    if (count > 0) {
      request.warnings().accept(warning.replace("%d", Long.toString(count)));
    }
  }
}
