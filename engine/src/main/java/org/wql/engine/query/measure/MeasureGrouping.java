package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LogFunction;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Selection;
import org.wql.engine.records.LogNames;
import org.wql.engine.records.LogWord;
import org.wql.engine.records.MeasuredCases;

/**
 * What a MEASURE's names mean in its log: whether its rows are over cases or over steps, and which
 * keys part cases and which part steps. It refuses what cannot be counted, and warns of what
 * misleads.
 */
final class MeasureGrouping {
  private final Measurement plan;
  private final MeasuredCases cases;
  private final LogNames names;
  private final boolean overSteps;
  private final List<Expression> caseKeys = new ArrayList<>();
  private final List<Expression> stepKeys = new ArrayList<>();

  MeasureGrouping(Measurement plan, MeasuredCases cases) {
    this.plan = plan;
    this.cases = cases;
    names = cases.expressions().names();
    overSteps =
        plan.keys().stream().flatMap(MeasureGrouping::parts).anyMatch(this::isKeyOfSteps)
            || columnParts().anyMatch(this::isColumnOfSteps);
    for (Expression key : plan.keys()) {
      (overSteps && variesByStep(key) ? stepKeys : caseKeys).add(key);
    }
    Selection.Rows rows = plan.selection().rows();
    if (overSteps && rows != Selection.Rows.TOTAL && rows != Selection.Rows.STATES) {
      throw new WqlException(
          ErrorCode.COLUMNS,
          "steps, work, waiting and step(…) are about steps, so they go with totals and with rows per state, not per transition or path.");
    }
    if (!cases.starts().isEmpty()) {
      checkNames();
    }
  }

  boolean overSteps() {
    return overSteps;
  }

  List<Expression> caseKeys() {
    return caseKeys;
  }

  List<Expression> stepKeys() {
    return stepKeys;
  }

  /** Where the operand of a statistic stands: on steps or visits, or on whole cases. */
  LogNames.Place placeOfSample() {
    Selection.Rows rows = plan.selection().rows();
    return overSteps || rows == Selection.Rows.STATES || rows == Selection.Rows.TRANSITIONS
        ? LogNames.Place.STEP
        : LogNames.Place.COLUMN;
  }

  LogNames.Place placeOf(Expression key) {
    return stepKeys.contains(key) ? LogNames.Place.STEP : LogNames.Place.CONDITION_OR_KEY;
  }

  /** An expression that has a value per case, as a formula; null for any other. */
  static @Nullable Guard formula(Expression expression) {
    if (expression instanceof Expression.Amount amount) {
      return new Guard.Variable(amount.measure().name());
    } else if (expression instanceof Expression.Chance chance) {
      return new Guard.Compare(
          chance.comparison(),
          new Guard.Variable(chance.measure().name()),
          new Guard.Literal(chance.bound()));
    } else if (expression instanceof Expression.BinaryOperation sum) {
      Guard left = formula(sum.left());
      Guard right = formula(sum.right());
      return left == null || right == null
          ? null
          : new Guard.Arithmetic(sum.operator(), left, right);
    } else if (expression instanceof Expression.NumberLiteral literal) {
      return new Guard.Literal(literal.number());
    }
    return expression instanceof Expression.CaseValue value ? value.formula() : null;
  }

  /**
   * The times, costs, names and functions in an expression, those within its statistics included.
   */
  static Stream<Expression> operands(Expression expression) {
    return expression
        .leaves()
        .flatMap(
            leaf -> {
              Expression.SampleStatistic statistic = Expression.SampleStatistic.of(leaf);
              return statistic == null ? Stream.of(leaf) : statistic.operand().leaves();
            });
  }

  private static Stream<Guard> parts(Expression expression) {
    return operands(expression)
        .map(MeasureGrouping::formula)
        .filter(Objects::nonNull)
        .flatMap(Guard::tree);
  }

  private Stream<Expression> columns() {
    return plan.selection().expressions().filter(column -> !plan.keys().contains(column));
  }

  private Stream<Guard> columnParts() {
    return columns().flatMap(MeasureGrouping::parts);
  }

  private boolean isKeyOfSteps(Guard part) {
    if (!(part instanceof Guard.Variable variable)) {
      return LogFunction.calledBy(part) == LogFunction.STEP;
    }
    LogWord word = names.word(variable.name(), LogNames.Place.CONDITION_OR_KEY);
    return word != null
        ? word.needsStep()
        : names.kind(variable.name(), LogNames.Place.CONDITION_OR_KEY) == LogNames.NameKind.UNKNOWN
            && names.vocabulary().attributes().contains(variable.name());
  }

  private boolean isColumnOfSteps(Guard part) {
    if (!(part instanceof Guard.Variable variable)) {
      return LogFunction.calledBy(part) == LogFunction.STEP;
    }
    LogWord word =
        names.word(variable.name(), plan.perRecord() ? LogNames.Place.COLUMN : LogNames.Place.STEP);
    return word != null
        && (word.measuresSteps()
            || (word.needsStep() && names.word(variable.name(), LogNames.Place.COLUMN) != null));
  }

  /** Whether two steps of one case can have different values of it. */
  boolean variesByStep(Expression expression) {
    return parts(expression)
        .anyMatch(
            part -> {
              if (!(part instanceof Guard.Variable variable)) {
                return LogFunction.calledBy(part) == LogFunction.STEP;
              }
              LogWord word = names.word(variable.name(), LogNames.Place.STEP);
              return word != null
                  ? !word.isAboutProgress()
                  : !names.vocabulary().variables().contains(variable.name())
                      || names.vocabulary().changesWithinCases(variable.name());
            });
  }

  /** Whether a row needs more of its cases or visits than their sums. */
  boolean needsSample() {
    return overSteps
        || columns()
            .flatMap(Expression::leaves)
            .anyMatch(leaf -> !(leaf instanceof Expression.Field) && !isTimeOrCost(leaf));
  }

  /** A name that nothing has counts as a cost. */
  boolean isTimeOrCost(Expression column) {
    if (!(column instanceof Expression.Amount amount)) {
      return false;
    } else if (amount.measure().isTime()) {
      return true;
    }
    LogNames.NameKind kind = names.kind(amount.measure().name(), placeOfSample());
    return kind == LogNames.NameKind.COST || kind == LogNames.NameKind.UNKNOWN;
  }

  private void checkNames() {
    for (Expression key : plan.keys()) {
      Guard formula = formula(key);
      if (formula != null) {
        check(formula, placeOf(key));
        formula.variables().filter(name -> caseKeys.contains(key)).forEach(this::warnIfChanging);
      }
    }
    for (Expression operand :
        columns()
            .filter(column -> !(column instanceof Expression.Field))
            .flatMap(MeasureGrouping::operands)
            .toList()) {
      if (operand instanceof Expression.CaseValue value) {
        check(value.formula(), placeOfSample());
      } else if (operand instanceof Expression.Amount amount) {
        warnIfUnknown(amount.measure());
      } else if (operand instanceof Expression.Chance chance) {
        warnIfUnknown(chance.measure());
      }
    }
    if (overSteps) {
      warnOfMissingAttributes();
    }
  }

  private void check(Guard formula, LogNames.Place place) {
    names.checkInstants(formula, place);
    for (String name : formula.variables().toList()) {
      if (names.kind(name, place) == LogNames.NameKind.UNKNOWN) {
        throw new WqlException(
            ErrorCode.UNKNOWN_NAME,
            "None of these records has the variable \"%s\".%s"
                .formatted(name, names.nearest(name)));
      }
    }
  }

  private void warnIfChanging(String name) {
    if (names.kind(name, LogNames.Place.CONDITION_OR_KEY) == LogNames.NameKind.VARIABLE
        && names.vocabulary().changesWithinCases(name)) {
      warn(
          "\"%s\" changes within cases, and each case is grouped by its first value. GROUP BY step(%s) counts the steps instead."
              .formatted(name, WqlText.quoted(name)));
    }
  }

  private void warnIfUnknown(Measure measure) {
    if (measure.isTime()
        || names.kind(measure.name(), placeOfSample()) != LogNames.NameKind.UNKNOWN) {
      return;
    }
    Set<String> costs = names.vocabulary().costs();
    warn(
        "No step has the cost \"%s\", so it is 0. %s%s"
            .formatted(
                measure.name(),
                costs.isEmpty()
                    ? "The import option costs names the columns that are costs."
                    : "The costs are: " + String.join(", ", costs) + ".",
                Suggestions.ifMistyped(measure.name(), names.all())));
  }

  private void warnOfMissingAttributes() {
    Set<String> attributes = names.vocabulary().attributes();
    long old =
        cases.records().stream().filter(record -> record.trace().predatesStepAttributes()).count();
    for (Guard part :
        Stream.concat(plan.keys().stream().flatMap(MeasureGrouping::parts), columnParts())
            .toList()) {
      String asked = attributeAskedBy(part);
      if (asked != null && old > 0) {
        warn(
            "Cases that were imported before steps kept their attributes: %d. Import their log again to see %s."
                .formatted(old, WqlText.quoted(asked)));
      } else if (asked != null && !attributes.contains(names.attribute(asked))) {
        warn(
            "No step has the attribute %s.%s"
                .formatted(WqlText.quoted(asked), Suggestions.nearest(asked, attributes)));
      }
    }
  }

  private @Nullable String attributeAskedBy(Guard part) {
    if (part instanceof Guard.Variable variable) {
      LogWord word = names.word(variable.name(), LogNames.Place.STEP);
      return word == LogWord.RESOURCE || word == LogWord.ROLE ? word.written() : null;
    }
    return LogFunction.calledBy(part) == LogFunction.STEP
            && part.parts().get(0) instanceof Guard.Literal name
        ? name.value().toString()
        : null;
  }

  private void warn(String warning) {
    cases.request().warnings().accept(warning);
  }
}
