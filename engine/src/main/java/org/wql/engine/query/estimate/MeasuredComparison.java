package org.wql.engine.query.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.analysis.RecordSource;
import org.wql.engine.analysis.RowFigures;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Selection;
import org.wql.engine.solution.Figure;

/** Puts the records' own answer beside an estimate on a discovered workflow. */
final class MeasuredComparison {
  private static final double TOLERATED = 0.2;

  private MeasuredComparison() {}

  /** Empty where the records cannot answer the same question. */
  static Map<String, Object> beside(Request request, Selection selection, RowFigures total) {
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
        RecordSource.measured(
            request,
            Stream.concat(shown.stream().flatMap(column -> column.expression().leaves()), reach)
                .distinct()
                .toList());
    RowFigures recorded = new RowFigures(() -> "", counted::get, List::of);
    ColumnEvaluator columns = new ColumnEvaluator(Map.of());
    Map<String, Object> measured = new LinkedHashMap<>();
    for (Selection.Column column : shown) {
      Figure own = ColumnEvaluator.number(columns.value(column.expression(), recorded));
      Figure estimated = ColumnEvaluator.number(columns.value(column.expression(), total));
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
