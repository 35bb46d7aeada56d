package org.wql.engine.query.measure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.DirectlyFollowsMiner;
import org.wql.engine.mining.RecordSelection;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sources;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.ReplayWays;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SegmentFinder;
import org.wql.engine.replay.SpanAllocation;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** Answers MEASURE: counts from the records what ESTIMATE works out from the model. */
public final class Measurer {
  private final Request request;
  private final Replayer replayer;
  private final List<CaseRecord> records;
  private final List<SegmentFinder.Start> starts = new ArrayList<>();
  private final List<CaseSegment> spans;

  private Measurer(Request request) {
    this.request = request;
    replayer = new Replayer(request.workflow(), request.execution().watchdog());
    records = chosen(request);
    SegmentFinder finder =
        new SegmentFinder(request.workflow(), request.from(), request.to(), replayer);
    for (CaseRecord record : records) {
      request.execution().watchdog().check();
      SegmentFinder.Start start = SpanAllocation.wasSeen(record) ? finder.find(record) : null;
      if (start != null) {
        starts.add(start);
      }
    }
    spans = starts.stream().map(SegmentFinder.Start::span).filter(Objects::nonNull).toList();
  }

  private static List<CaseRecord> chosen(Request request) {
    Sources sources = request.question().sources();
    Ref name = sources.record();
    if (name == null) {
      return RecordSelection.chosen(request);
    }
    CaseRecord one = request.execution().catalog().record(request.workflow(), name);
    List<CaseRecord> others =
        sources.choosesRecords() ? RecordSelection.chosen(request) : List.of();
    return Stream.concat(
            Stream.of(one), others.stream().filter(each -> !each.name().equals(one.name())))
        .toList();
  }

  public static Result measure(Measurement measurement, Execution execution) {
    Set<String> warnings = new LinkedHashSet<>();
    Question question = measurement.question();
    Workflow workflow =
        CallActivityExpansion.inline(
            execution.catalog().workflow(question.workflow()),
            execution.catalog(),
            execution.limits(),
            warnings::add);
    Measurer measurer = new Measurer(Request.of(execution, question, workflow, warnings::add));
    Set<String> costs = measurer.costNames();
    MeasuredTable table = new MeasuredTable(measurement, costs);
    Iterator<Row> rows = table.rows(measurer.tallies(measurement), measurer.starts.size());
    measurer.warnOfRecords(measurement.selection().rows());
    leaves(measurement.selection())
        .filter(column -> !table.isGroup(column))
        .map(MeasuredTable::measureOf)
        .filter(measure -> measure != null && !measure.isTime() && !costs.contains(measure.name()))
        .forEach(measure -> warnings.add(unknownCost(requireNonNull(measure).name(), costs)));
    Map<String, Object> info =
        Map.of(
            "cases", (long) measurer.spans.size(),
            "started", (long) measurer.starts.size(),
            "warnings", List.copyOf(warnings));
    return new Result(table.headings(), rows, () -> info);
  }

  /** The records' own answers for those of an estimate's total columns that they can answer. */
  public static Map<Expression, Double> answers(Request request, List<Expression> columns) {
    Sources sources = request.question().sources();
    if (sources.record() != null) {
      return Map.of();
    }
    boolean plain =
        request.from() == null
            && request.to().isEmpty()
            && !sources.choosesRecords()
            && columns.stream()
                .allMatch(column -> column instanceof Expression.Amount || column instanceof Field);
    Function<Expression, @Nullable Double> answer =
        plain ? column -> storedMean(request, column) : counted(request);
    Map<Expression, Double> answers = new LinkedHashMap<>();
    for (Expression column : columns) {
      Double figure = column == Field.PROBABILITY ? null : answer.apply(column);
      if (figure != null) {
        answers.put(column, figure);
      }
    }
    return answers;
  }

  private static @Nullable Double storedMean(Request request, Expression column) {
    return column instanceof Expression.Amount amount
            && request
                    .workflow()
                    .attributes()
                    .get(DirectlyFollowsMiner.meanAttribute(amount.measure()))
                instanceof Number mean
        ? mean.doubleValue()
        : null;
  }

  private static Function<Expression, @Nullable Double> counted(Request request) {
    Measurer measurer = new Measurer(request);
    Set<String> costs = measurer.costNames();
    RowTally total = RowTally.total(measurer.starts, measurer.spans.size(), null);
    return column -> {
      Measure measure = MeasuredTable.measureOf(column);
      return measure == null || measure.isTime() || costs.contains(measure.name())
          ? total.figure(column)
          : null;
    };
  }

  private Set<String> costNames() {
    Set<String> names = new TreeSet<>();
    records.forEach(
        record -> record.trace().steps().forEach(step -> names.addAll(step.costs().keySet())));
    return names;
  }

  private static Stream<Expression> leaves(Selection selection) {
    return Stream.concat(
            selection.columns().stream().map(Selection.Column::expression),
            selection.order().stream().map(Selection.Order::expression))
        .flatMap(Expression::leaves);
  }

  private List<RowTally> tallies(Measurement measurement) {
    Workflow workflow = request.workflow();
    int all = spans.size();
    boolean uris = leaves(measurement.selection()).anyMatch(Field.PATH_URI::equals);
    Supplier<Stream<Variant>> variants = () -> Variant.of(workflow, replayer, spans).stream();
    return switch (measurement.selection().rows()) {
      case TOTAL -> totals(measurement);
      case STATES -> ElementTallies.of(workflow, replayer, spans, /* ofTransitions= */ false);
      case TRANSITIONS -> ElementTallies.of(workflow, replayer, spans, /* ofTransitions= */ true);
      case PATHS -> variants.get().map(variant -> variant.tally(all, uris)).toList();
      case STEPS_OF_BEST_PATH ->
          variants.get().limit(1).flatMap(v -> v.steps(all, uris).stream()).toList();
      case STEPS_OF_EVERY_PATH -> variants.get().flatMap(v -> v.steps(all, uris).stream()).toList();
    };
  }

  private List<RowTally> totals(Measurement measurement) {
    String variable = measurement.groupByVariable();
    if (measurement.perRecord()) {
      return starts.stream()
          .filter(start -> start.span() != null)
          .map(start -> RowTally.total(List.of(start), spans.size(), null))
          .toList();
    } else if (variable == null) {
      return List.of(RowTally.total(starts, spans.size(), null));
    }
    Map<@Nullable Object, List<SegmentFinder.Start>> groups =
        new TreeMap<>(Comparator.nullsLast(MeasuredTable::compare));
    Set<String> known = new HashSet<>();
    for (SegmentFinder.Start start : starts) {
      Map<String, Object> variables = start.record().variables();
      known.addAll(variables.keySet());
      groups.computeIfAbsent(variables.get(variable), value -> new ArrayList<>()).add(start);
    }
    if (!starts.isEmpty() && !known.contains(variable)) {
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          "None of these records has the variable \"%s\".%s"
              .formatted(variable, Suggestions.nearest(variable, known)));
    }
    return groups.entrySet().stream()
        .map(group -> RowTally.total(group.getValue(), spans.size(), group.getKey()))
        .toList();
  }

  private void warnOfRecords(Selection.Rows rows) {
    long unseen = records.stream().filter(record -> !SpanAllocation.wasSeen(record)).count();
    warn(unseen, "Records that have no steps, and are left out: %d.");
    if (request.to().isEmpty()) {
      warn(
          records.stream().filter(record -> record.trace().open()).count(),
          "Open cases that are left out: %d.");
    } else {
      warn(
          starts.stream()
              .filter(start -> start.span() == null && start.record().trace().open())
              .count(),
          "Open cases that have started and may still get to the end: %d.");
    }
    boolean needsReplay =
        rows == Selection.Rows.STATES
            || rows == Selection.Rows.TRANSITIONS
            || Stream.concat(Stream.ofNullable(request.from()), request.to().stream())
                .anyMatch(state -> !ReplayWays.of(request.workflow()).isStep(state));
    if (needsReplay) {
      warn(
          records.stream()
              .filter(
                  record ->
                      SpanAllocation.wasSeen(record) && replayer.misfit(record.trace()) != null)
              .count(),
          "Cases that do not fit the workflow: %d. All their steps count, but other states and"
              + " transitions only as far as they follow it.");
    }
    if (records.isEmpty()) {
      request.warnings().accept("There are no records to measure.");
    }
    if (!request.question().facts().isEmpty()) {
      request.warnings().accept("MEASURE counts what happened, so it ignores the facts in WHERE.");
    }
  }

  private void warn(long count, String warning) {
    if (count > 0) {
      request.warnings().accept(warning.replace("%d", Long.toString(count)));
    }
  }

  private static String unknownCost(String name, Set<String> costs) {
    return "No step has the cost \"%s\", so it is 0. %s"
        .formatted(
            name,
            costs.isEmpty()
                ? "The import option costs names the columns that are costs."
                : "The costs are: " + String.join(", ", costs) + ".");
  }
}
