package org.wql.engine.query.measure;

import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LogFunction;
import org.wql.engine.plan.Measurement;
import org.wql.engine.records.Band;
import org.wql.engine.records.LogExpressions;
import org.wql.engine.records.LogNames;
import org.wql.engine.records.LogWord;
import org.wql.engine.records.MeasuredCases;
import org.wql.engine.records.Observation;
import org.wql.engine.records.SampleStatistics;
import org.wql.engine.result.Heading;

/** Works out the columns of MEASURE for a row, and says what they leave out. */
final class MeasuredColumns {
  private final Measurement plan;
  private final MeasureGrouping grouping;
  private final LogExpressions expressions;
  private final LogNames names;
  private final Request request;

  MeasuredColumns(Measurement plan, MeasuredCases cases, MeasureGrouping grouping) {
    this.plan = plan;
    this.grouping = grouping;
    expressions = cases.expressions();
    names = expressions.names();
    request = cases.request();
  }

  /** A value as {@link LogExpressions} has them, a count, or the map of all costs. */
  @Nullable Object value(Expression column, MeasuredRow row, String shownAs) {
    int key = plan.keys().indexOf(column);
    RowTally tally = row.tally();
    if (key >= 0) {
      return row.keys().get(key);
    } else if (column == Expression.Field.COSTS) {
      Map<String, @Nullable Double> means = new TreeMap<>();
      names.vocabulary().costs().forEach(name -> means.put(name, tally.mean(new Measure(name))));
      return means;
    } else if (column instanceof Expression.Field field) {
      return tally.fields().get(field);
    } else if (column instanceof Expression.NumberLiteral literal) {
      return literal.number();
    } else if (column instanceof Expression.BinaryOperation sum) {
      return GuardEvaluation.calculate(
          sum.operator(), value(sum.left(), row, shownAs), value(sum.right(), row, shownAs));
    } else if (column instanceof Expression.Amount amount && grouping.isTimeOrCost(column)) {
      return tally.mean(amount.measure());
    }
    Expression.SampleStatistic statistic = Expression.SampleStatistic.of(column);
    return statistic != null
        ? statistic(statistic, tally.sample(), shownAs)
        : ungrouped(column, row, shownAs);
  }

  /** A value of single cases or steps that is no key. Only for amounts is their mean an answer. */
  private @Nullable Object ungrouped(Expression column, MeasuredRow row, String shownAs) {
    Guard formula = Objects.requireNonNull(MeasureGrouping.formula(column));
    List<Observation> sample = row.tally().sample();
    LogWord word =
        formula instanceof Guard.Variable variable
            ? names.word(variable.name(), grouping.placeOfSample())
            : null;
    boolean ofSteps =
        grouping.overSteps()
            && (word == null
                ? formula.tree().anyMatch(part -> LogFunction.calledBy(part) == LogFunction.STEP)
                : word.needsStep());
    if (ofSteps && word == LogWord.STEPS) {
      return (long) sample.size();
    } else if (row.onlyCase() != null && !ofSteps) {
      formula
          .variables()
          .filter(
              name ->
                  names.kind(name, LogNames.Place.COLUMN) == LogNames.NameKind.VARIABLE
                      && names.vocabulary().changesWithinCases(name))
          .forEach(
              name ->
                  request
                      .warnings()
                      .accept(
                          "\"%s\" changes within cases. A row shows the first value."
                              .formatted(name)));
      return expressions.value(column, row.onlyCase(), LogNames.Place.COLUMN);
    }
    boolean amount =
        word != null ? word.isDuration() : LogFunction.calledBy(formula) == LogFunction.COUNT;
    if (!amount) {
      if (!(formula instanceof Guard.Variable)
          || values(column, sample).stream()
              .anyMatch(value -> value != null && !(value instanceof Double))) {
        throw new WqlException(
            ErrorCode.COLUMNS,
            "%s has a value for each case or step, but a row is about many. Add it to GROUP BY, or sum it up with min, max or probability."
                .formatted(shownAs));
      }
      request
          .warnings()
          .accept(
              "%s is a mean here. In GROUP BY it gives a row for each value.".formatted(shownAs));
    }
    return statistic(
        new Expression.SampleStatistic(Expression.StatisticKind.MEAN, column, 0), sample, shownAs);
  }

  private List<@Nullable Object> values(Expression operand, List<Observation> sample) {
    List<@Nullable Object> values = new ArrayList<>(sample.size());
    for (Observation each : sample) {
      request.execution().watchdog().check();
      values.add(expressions.value(operand, each, LogNames.Place.COLUMN));
    }
    return values;
  }

  private @Nullable Object statistic(
      Expression.SampleStatistic statistic, List<Observation> sample, String shownAs) {
    List<@Nullable Object> values = values(statistic.operand(), sample);
    List<Object> known = values.stream().filter(Objects::nonNull).toList();
    double[] numbers = SampleStatistics.numbers(values);
    boolean ordered = numbers.length == 0 && !known.isEmpty();
    if ((ordered ? known.size() : numbers.length) < values.size()) {
      request
          .warnings()
          .accept(
              "%s leaves out the %s that have no value for it."
                  .formatted(
                      shownAs,
                      grouping.placeOfSample() == LogNames.Place.STEP ? "steps" : "cases"));
    }
    if (statistic.kind() == Expression.StatisticKind.SHARE
        && !known.stream().allMatch(Boolean.class::isInstance)) {
      throw new WqlException(
          ErrorCode.COLUMNS, shownAs + " needs a condition, as in probability(time <= 1 h).");
    }
    return ordered ? byOrder(statistic, known, shownAs) : SampleStatistics.of(statistic, numbers);
  }

  /** Instants and texts have an order, but no sum. */
  private static Object byOrder(
      Expression.SampleStatistic statistic, List<Object> values, String shownAs) {
    List<Object> sorted = values.stream().sorted(MeasuredTable::compare).toList();
    return switch (statistic.kind()) {
      case MIN -> sorted.get(0);
      case MAX -> sorted.get(sorted.size() - 1);
      case PERCENTILE -> sorted.get(SampleStatistics.position(statistic.rank(), sorted.size()));
      default ->
          throw new WqlException(
              ErrorCode.COLUMNS,
              "%s needs numbers, but finds values such as %s."
                  .formatted(shownAs, WqlText.quoted(String.valueOf(plain(sorted.get(0))))));
    };
  }

  /** As a row shows it. A year, weekday, hour or count of one case is a whole number. */
  @Nullable Object shown(Expression column, MeasuredRow row, String name) {
    Object value = value(column, row, name);
    LogFunction function =
        column instanceof Expression.CaseValue own ? LogFunction.calledBy(own.formula()) : null;
    boolean whole =
        function != null
            && function.givesWholeNumbers()
            && (row.onlyCase() != null || plan.keys().contains(column));
    return whole && value instanceof Double number ? (Object) Math.round(number) : plain(value);
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof ZonedDateTime instant) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant);
    }
    return value instanceof Band band ? band.label() : value;
  }

  Heading.Unit unit(Expression column) {
    return ColumnEvaluator.unit(column, this::ownUnit);
  }

  private Heading.@Nullable Unit ownUnit(Expression column) {
    Expression.SampleStatistic statistic = Expression.SampleStatistic.of(column);
    if (statistic != null) {
      return statistic.kind() == Expression.StatisticKind.SHARE
          ? Heading.Unit.PROBABILITY
          : unit(statistic.operand());
    }
    Guard formula = MeasureGrouping.formula(column);
    LogNames.Place place =
        plan.keys().contains(column) ? grouping.placeOf(column) : grouping.placeOfSample();
    return formula != null && names.isDuration(formula, place) ? Heading.Unit.TIME : null;
  }
}
