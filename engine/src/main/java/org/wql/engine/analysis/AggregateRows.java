package org.wql.engine.analysis;

import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Iterators;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/** The rows that sum over runs: one total, or one for each state or transition. */
public final class AggregateRows {
  private AggregateRows() {}

  public static RowFigures total(
      MethodOutcome answer, ColumnDemand columns, Supplier<@Nullable Figure> reach) {
    Solution solution = answer.solution();
    return new RowFigures(
        () -> "",
        leaf -> {
          if (ColumnDemand.isAmount(leaf)) {
            return columns.amount(leaf, solution.totals()::get);
          } else if (leaf == Expression.Field.PROBABILITY) {
            return answer.coverage() == solution.success().value()
                ? solution.success()
                : Figure.exact(answer.coverage());
          } else if (leaf == Expression.Field.REACH) {
            return reach.get();
          }
          Statistic statistic = ColumnDemand.statisticOf(leaf);
          return statistic == null ? null : solution.spread().get(statistic);
        },
        List::of);
  }

  static Iterator<RowFigures> elements(
      Solution solution, ColumnDemand columns, Workflow workflow, boolean states) {
    List<ElementFigures> all = solution.elements();
    // States come before transitions.
    int first = 0;
    for (int past = all.size(); first < past; ) {
      int middle = (first + past) >>> 1;
      if (all.get(middle).element() instanceof State) {
        first = middle + 1;
      } else {
        past = middle;
      }
    }
    return Iterators.map(
        (states ? all.subList(0, first) : all.subList(first, all.size())).iterator(),
        figures -> line(figures, columns, workflow));
  }

  private static RowFigures line(ElementFigures figures, ColumnDemand columns, Workflow workflow) {
    Element element = figures.element();
    return new RowFigures(
        element::uri,
        leaf -> {
          if (ColumnDemand.isAmount(leaf)) {
            return columns.amount(leaf, figures.amounts()::get);
          } else if (leaf == Expression.Field.VISITS) {
            return figures.visits();
          }
          return leaf == Expression.Field.PROBABILITY
              ? figures.probability()
              : ElementColumns.of(leaf, workflow, element);
        },
        () -> List.of(Trail.of(workflow, element)));
  }
}
