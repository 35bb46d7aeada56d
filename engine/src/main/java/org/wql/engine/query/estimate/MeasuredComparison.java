package org.wql.engine.query.estimate;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.analysis.RowFigures;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.ScenarioSolver;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.MeasuredCases;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Selection;
import org.wql.engine.solution.Figure;

/** Puts the records' own answer beside an estimate that was learned from them. */
final class MeasuredComparison implements ScenarioSolver {
  private static final double TOLERATED = 0.2;

  private final ScenarioSolver solver;
  private final Selection selection;
  private Map<String, Object> beside = Map.of();

  private MeasuredComparison(ScenarioSolver solver, Selection selection) {
    this.solver = solver;
    this.selection = selection;
  }

  static ScenarioSolver around(ScenarioSolver solver, Selection selection) {
    return selection.rows() == Selection.Rows.TOTAL
        ? new MeasuredComparison(solver, selection)
        : solver;
  }

  @Override
  public ScenarioRows solve(Scenario scenario) {
    ScenarioRows rows = solver.solve(scenario);
    if (scenario.name() != null || !isAboutTheRecords(scenario.request())) {
      return rows;
    }
    RowFigures total = rows.lines().next();
    beside = measure(scenario.request(), total);
    return new ScenarioRows(List.of(total).iterator(), rows.answer(), rows.scenario());
  }

  @Override
  public Map<String, Object> info(
      List<ScenarioRows> solved, Uncertainty uncertainty, Collection<String> warnings) {
    Map<String, Object> info = new LinkedHashMap<>(solver.info(solved, uncertainty, warnings));
    if (!beside.isEmpty()) {
      info.put("measured", beside);
    }
    return info;
  }

  private static boolean isAboutTheRecords(Request request) {
    Question question = request.question();
    return request.workflow().origin() == Workflow.Origin.DISCOVERED
        && question.facts().isEmpty()
        && question.resume() == null
        && question.sources().record() == null;
  }

  /** Empty where the records cannot answer the same question. */
  private Map<String, Object> measure(Request request, RowFigures total) {
    List<Selection.Column> shown = selection.shown();
    Stream<Expression> reach =
        request.to().isEmpty() ? Stream.of() : Stream.of(Expression.Field.REACH);
    Map<Expression, Double> counted =
        MeasuredCases.answers(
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
