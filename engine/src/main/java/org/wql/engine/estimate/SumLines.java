package org.wql.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.result.Trail;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/** The rows that sum over runs: one total, or one for each state or transition. */
final class SumLines {
  private SumLines() {}

  static Line total(Answer answer, Needs needs, Supplier<@Nullable Figure> reach) {
    Solution solution = answer.solution();
    return new Line(
        () -> "",
        leaf -> {
          if (Needs.isAmount(leaf)) {
            return needs.amount(leaf, solution.totals()::get);
          } else if (leaf == Expression.Field.PROBABILITY) {
            return answer.coverage() == solution.success().value()
                ? solution.success()
                : Figure.exact(answer.coverage());
          }
          return leaf == Expression.Field.REACH ? reach.get() : solution.spread().get(leaf);
        },
        List::of);
  }

  static List<Line> elements(Solution solution, Needs needs, Workflow workflow, boolean states) {
    List<Line> lines = new ArrayList<>();
    for (ElementFigures figures : solution.elements()) {
      Element element = figures.element();
      if (element instanceof State == states) {
        lines.add(
            new Line(
                element::uri,
                leaf -> {
                  if (Needs.isAmount(leaf)) {
                    return needs.amount(leaf, figures.amounts()::get);
                  } else if (leaf == Expression.Field.VISITS) {
                    return figures.visits();
                  }
                  return leaf == Expression.Field.PROBABILITY
                      ? figures.probability()
                      : ElementColumns.of(leaf, workflow, element);
                },
                () -> List.of(Trail.of(workflow, element))));
      }
    }
    return lines;
  }
}
