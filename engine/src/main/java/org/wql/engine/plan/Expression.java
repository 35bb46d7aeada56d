package org.wql.engine.plan;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.Guard;
import org.wql.engine.base.Operator;
import org.wql.engine.model.Measure;

/** What a column of an estimate computes. */
public sealed interface Expression {

  /** The columns that take no argument of the user's. */
  enum Field implements Expression {
    COSTS,
    NODE,
    NODE_NAME,
    NODE_URI,
    NODE_COMPACT,
    NODE_POS,
    NODE_TYPE,
    NODE_PARENT,
    VISITS,
    EDGE,
    EDGE_URI,
    EDGE_SOURCE,
    EDGE_TARGET,
    PATH,
    PATH_COMPACT,
    PATH_URI,
    PROBABILITY,
    SCENARIO,
    RECORD,
    CASES,
    STARTED,
    REACH
  }

  /** The columns that only a query under load has. */
  enum LoadField implements Expression {
    RESOURCE,
    STREAM,
    HOUR_OF_WEEK,
    SIZE,
    LOAD,
    UTILIZATION,
    QUEUE,
    OCCUPANCY
  }

  record Amount(Measure measure) implements Expression {}

  /** The rank lies between 0 and 100; the median's is 50. */
  record Percentile(Measure measure, double rank) implements Expression {}

  record Stddev(Measure measure) implements Expression {}

  /** {@code probability(time <= 1 h)}. */
  record Chance(Measure measure, Comparison comparison, double bound) implements Expression {}

  /** In MEASURE: a function or condition that has a value for each case or step. */
  record CaseValue(Guard formula) implements Expression {}

  /** What a {@link SampleStatistic} works out. A share is that of the true conditions. */
  enum StatisticKind {
    MIN,
    MAX,
    SUM,
    MEAN,
    PERCENTILE,
    STDDEV,
    SHARE
  }

  /**
   * In MEASURE: a figure over the cases, steps or visits behind a row.
   *
   * @param rank of a percentile, between 0 and 100
   */
  record SampleStatistic(StatisticKind kind, Expression operand, double rank)
      implements Expression {
    /** Any column that sums up a sample, in this one form; null for other columns. */
    public static @Nullable SampleStatistic of(Expression column) {
      if (column instanceof Percentile percentile) {
        return new SampleStatistic(
            StatisticKind.PERCENTILE, new Amount(percentile.measure()), percentile.rank());
      } else if (column instanceof Stddev stddev) {
        return new SampleStatistic(StatisticKind.STDDEV, new Amount(stddev.measure()), 0);
      } else if (column instanceof Chance) {
        return new SampleStatistic(StatisticKind.SHARE, column, 0);
      }
      return column instanceof SampleStatistic statistic ? statistic : null;
    }
  }

  record Delta(Expression operand) implements Expression {}

  record BinaryOperation(Operator operator, Expression left, Expression right)
      implements Expression {}

  record NumberLiteral(double number) implements Expression {}

  /** Whether it has a value for a single case or step. */
  default boolean isPerCase() {
    if (this instanceof BinaryOperation arithmetic) {
      return arithmetic.left().isPerCase() && arithmetic.right().isPerCase();
    }
    return this instanceof Amount || this instanceof CaseValue || this instanceof NumberLiteral;
  }

  /** The parts that a solver supplies: all but differences, arithmetic and numbers. */
  default Stream<Expression> leaves() {
    if (this instanceof Delta delta) {
      return delta.operand().leaves();
    } else if (this instanceof BinaryOperation arithmetic) {
      return Stream.concat(arithmetic.left().leaves(), arithmetic.right().leaves());
    }
    return this instanceof NumberLiteral ? Stream.empty() : Stream.of(this);
  }
}
