package org.wql.engine.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Selection;
import org.wql.engine.rules.Request;
import org.wql.engine.solution.Figure;

/** Puts the records' own answer beside an estimate on a discovered workflow. */
final class Measured {
  private static final double TOLERATED = 0.2;

  private Measured() {}

  /** Empty where the records cannot answer the same question. */
  static Map<String, Object> beside(Request request, Selection selection, Line total) {
    Question question = request.question();
    if (request.workflow().origin() != Workflow.Origin.DISCOVERED
        || !question.facts().isEmpty()
        || question.resume() != null
        || question.sources().record() != null) {
      return Map.of();
    }
    List<Selection.Column> shown =
        selection.columns().stream().filter(column -> !column.name().isEmpty()).toList();
    Stream<Expression> reach =
        question.to().isEmpty() ? Stream.of() : Stream.of(Expression.Field.REACH);
    Map<Expression, Double> counted =
        FromRecords.measured(
            request,
            Stream.concat(shown.stream().flatMap(column -> column.expression().leaves()), reach)
                .distinct()
                .toList());
    Line recorded = new Line(() -> "", counted::get, List::of);
    Columns columns = new Columns(Map.of());
    Map<String, Object> measured = new LinkedHashMap<>();
    for (Selection.Column column : shown) {
      Figure own = Columns.number(columns.value(column.expression(), recorded));
      Figure estimated = Columns.number(columns.value(column.expression(), total));
      if (own != null && estimated != null && Double.isFinite(own.value())) {
        measured.put(column.name(), own.value());
        if (Math.abs(estimated.value() - own.value())
            > TOLERATED * Math.abs(own.value()) + estimated.error() + 1e-9) {
          request
              .warnings()
              .accept(
                  "The estimate of %s differs by more than 20%% from what is measured in the records, which the model does not describe well here."
                      .formatted(column.name()));
        }
      }
    }
    Double measuredReach = counted.get(Expression.Field.REACH);
    if (measuredReach != null) {
      measured.putIfAbsent("reach", measuredReach);
    }
    return measured;
  }
}
