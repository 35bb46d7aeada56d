package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Statistic;

/** What a query's columns need of a solver, and how a solver's figures fill them. */
public final class ColumnDemand {
  private final Demand demand;
  private final Set<Expression> leaves;
  private final SortedSet<String> costs;

  /**
   * @param costs all that the workflow carries
   */
  public ColumnDemand(Stream<Expression> columns, Selection.Rows rows, SortedSet<String> costs) {
    this.costs = costs;
    leaves =
        columns.flatMap(Expression::leaves).collect(Collectors.toCollection(LinkedHashSet::new));
    Set<Measure> wanted = new LinkedHashSet<>();
    List<Statistic> spread = new ArrayList<>();
    for (Expression leaf : leaves) {
      Measure measure = measureOf(leaf);
      if (leaf == Expression.Field.COSTS) {
        costs.forEach(cost -> wanted.add(new Measure(cost)));
      } else if (measure != null) {
        wanted.add(measure);
        Statistic statistic = statisticOf(leaf);
        if (statistic != null) {
          spread.add(statistic);
        }
      }
    }
    boolean elements = rows == Selection.Rows.STATES || rows == Selection.Rows.TRANSITIONS;
    demand =
        new Demand(
            Stream.concat(Stream.of(Measure.TIME), wanted.stream()).distinct().toList(),
            wanted.contains(Measure.TIME),
            spread,
            elements,
            elements && leaves.contains(Expression.Field.PROBABILITY));
  }

  static @Nullable Measure measureOf(Expression leaf) {
    if (leaf instanceof Expression.Amount amount) {
      return amount.measure();
    }
    Statistic statistic = statisticOf(leaf);
    return statistic == null ? null : statistic.measure();
  }

  /** Null for a column that needs no distribution. */
  public static @Nullable Statistic statisticOf(Expression leaf) {
    if (leaf instanceof Expression.Percentile percentile) {
      return new Statistic.Quantile(percentile.measure(), percentile.rank());
    } else if (leaf instanceof Expression.Chance chance) {
      return new Statistic.ThresholdProbability(
          chance.measure(), chance.comparison(), chance.bound());
    }
    return leaf instanceof Expression.Stddev stddev
        ? new Statistic.StandardDeviation(stddev.measure())
        : null;
  }

  public Demand demand() {
    return demand;
  }

  /** The time and costs that a column shows. A solver also needs time to decide races. */
  public List<Measure> asked() {
    return demand.measures().subList(demand.wantsTime() ? 0 : 1, demand.measures().size());
  }

  Set<Expression> leaves() {
    return leaves;
  }

  SortedSet<String> costs() {
    return costs;
  }

  static boolean isAmount(Expression leaf) {
    return leaf instanceof Expression.Amount || leaf == Expression.Field.COSTS;
  }

  /** A time or cost, or the map of all costs, given the figure of each measure's position. */
  Object amount(Expression leaf, IntFunction<Figure> figures) {
    if (leaf instanceof Expression.Amount amount) {
      return figures.apply(demand.measures().indexOf(amount.measure()));
    }
    Map<String, Figure> all = new LinkedHashMap<>();
    costs.forEach(
        cost -> all.put(cost, figures.apply(demand.measures().indexOf(new Measure(cost)))));
    return all;
  }
}
