package org.wql.engine.load;

import java.util.List;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Selection;

/**
 * What replications have to keep account of.
 *
 * @param leaves the parts of all columns
 * @param measures time, waiting, and then the costs that are asked for
 * @param thresholds the comparisons whose shares are asked for
 * @param resources whether rows or conditions are about resources
 */
public record Observables(
    LoadQuery.Grouping grouping,
    List<Expression> leaves,
    List<Measure> measures,
    List<Expression.Chance> thresholds,
    boolean resources) {
  static final int TIME = 0;
  static final int WAITING = 1;
  static final int FIRST_COST = 2;

  /**
   * What some columns ask for.
   *
   * @param costs all that the workflow carries
   */
  public static Observables of(
      LoadQuery.Grouping grouping, Stream<Expression> columns, SortedSet<String> costs) {
    List<Expression> leaves = columns.flatMap(Expression::leaves).distinct().toList();
    Stream<Measure> asked =
        new ColumnDemand(leaves.stream(), Selection.Rows.TOTAL, costs).demand().measures().stream();
    return new Observables(
        grouping,
        leaves,
        Stream.concat(Stream.of(Measure.TIME, Measure.WAITING), asked).distinct().toList(),
        leaves.stream()
            .filter(Expression.Chance.class::isInstance)
            .map(Expression.Chance.class::cast)
            .toList(),
        grouping == LoadQuery.Grouping.RESOURCE);
  }

  public List<Measure> costs() {
    return measures.subList(FIRST_COST, measures.size());
  }

  boolean isHourly() {
    return grouping == LoadQuery.Grouping.HOUR || grouping == LoadQuery.Grouping.RESOURCE_AND_HOUR;
  }

  boolean wantsPercentiles(Measure measure) {
    return leaves.stream()
        .anyMatch(
            leaf -> leaf instanceof Expression.Percentile each && each.measure().equals(measure));
  }
}
