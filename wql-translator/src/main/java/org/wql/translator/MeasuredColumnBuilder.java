package org.wql.translator;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.base.GuardFunctions;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LogFunction;
import org.wql.translator.grammar.WqlParser.CallContext;
import org.wql.translator.grammar.WqlParser.ComparisonContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;

/**
 * Builds a column or key of MEASURE, which also has values of single cases and figures over them.
 */
final class MeasuredColumnBuilder extends ColumnBuilder {
  private static final Map<String, Expression.StatisticKind> STATISTICS =
      Map.of(
          "min", Expression.StatisticKind.MIN,
          "max", Expression.StatisticKind.MAX,
          "sum", Expression.StatisticKind.SUM,
          "mean", Expression.StatisticKind.MEAN);

  private final CaseFormulaBuilder formulas;

  MeasuredColumnBuilder(Terms terms, Map<String, Expression> aliases) {
    super(terms, aliases);
    formulas = new CaseFormulaBuilder(terms, /* inColumn= */ true);
  }

  @Override
  Expression column(ExpressionContext tree) {
    return conditionOrValue(tree, 0);
  }

  private Expression conditionOrValue(ExpressionContext tree, int depth) {
    ComparisonContext first = tree.conjunction(0).comparison(0);
    boolean condition =
        !first.getStop().equals(tree.getStop())
            || !first.negations.isEmpty()
            || first.comparator() != null;
    return condition ? new Expression.CaseValue(formulas.build(tree, depth)) : build(tree, depth);
  }

  @Override
  Expression statistic(String function, CallContext tree, int depth) {
    int arguments = tree.expression().size();
    Expression.StatisticKind kind = STATISTICS.get(function);
    if (function.equals("variable")
        || LogFunction.named(function) != null
        || GuardFunctions.accepts(function, arguments)) {
      return new Expression.CaseValue(formulas.primary(tree, depth));
    } else if (kind == null) {
      return super.statistic(function, tree, depth);
    }
    need(statisticsNeed(), tree);
    return new Expression.SampleStatistic(kind, operand(only(tree, function + "(time)"), depth), 0);
  }

  @Override
  ColumnRequirement.Kind statisticsNeed() {
    return ColumnRequirement.Kind.SAMPLE;
  }

  @Override
  Expression percentile(ExpressionContext tree, double rank, int depth) {
    Expression operand = operand(tree, depth);
    return operand instanceof Expression.Amount amount
        ? new Expression.Percentile(amount.measure(), rank)
        : new Expression.SampleStatistic(Expression.StatisticKind.PERCENTILE, operand, rank);
  }

  @Override
  Expression stddev(ExpressionContext tree, int depth) {
    Expression operand = operand(tree, depth);
    return operand instanceof Expression.Amount amount
        ? new Expression.Stddev(amount.measure())
        : new Expression.SampleStatistic(Expression.StatisticKind.STDDEV, operand, 0);
  }

  @Override
  Expression chanceOfAnyCondition(ExpressionContext tree, int depth) {
    return new Expression.SampleStatistic(
        Expression.StatisticKind.SHARE, new Expression.CaseValue(formulas.build(tree, depth)), 0);
  }

  private Expression operand(ExpressionContext tree, int depth) {
    Expression operand = conditionOrValue(tree, depth);
    if (!operand.isPerCase()) {
      throw error(
          tree,
          "Expected a value of one case or step, such as time, not " + Source.text(tree) + ".");
    }
    return operand;
  }

  @Override
  List<String> calls() {
    return Stream.of(
            super.calls().stream(),
            STATISTICS.keySet().stream().map(name -> name + "(time)"),
            Arrays.stream(LogFunction.values()).map(LogFunction::example))
        .flatMap(names -> names)
        .toList();
  }
}
