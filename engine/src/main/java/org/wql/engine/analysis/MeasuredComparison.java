package org.wql.engine.analysis;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.PoolNotes;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.DirectlyFollowsMiner;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sources;
import org.wql.engine.records.MeasuredCases;
import org.wql.engine.solution.Figure;

/** Puts the records' own answer beside an estimate that was learned from them. */
public final class MeasuredComparison implements ScenarioSolver {
  private static final double TOLERATED = 0.2;

  private final ScenarioSolver solver;
  private final Selection selection;
  private Map<String, Object> beside = Map.of();

  private final boolean underLoad;

  private MeasuredComparison(ScenarioSolver solver, Selection selection, boolean underLoad) {
    this.underLoad = underLoad;
    this.solver = solver;
    this.selection = selection;
  }

  public static ScenarioSolver around(
      ScenarioSolver solver, Selection selection, boolean underLoad) {
    return selection.rows() == Selection.Rows.TOTAL
        ? new MeasuredComparison(solver, selection, underLoad)
        : solver;
  }

  @Override
  public ScenarioRows solve(Scenario scenario) {
    ScenarioRows rows = solver.solve(scenario);
    Request ofRecords = scenario.name() == null ? askedOfRecords(scenario.request()) : null;
    if (ofRecords == null) {
      return rows;
    }
    RowFigures total = rows.lines().next();
    beside = measure(ofRecords, total);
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

  @Override
  public @Nullable String whyUnused(Scenario scenario, Setting setting) {
    return solver.whyUnused(scenario, setting);
  }

  /**
   * The same question, put to the workflow that holds the records; null if they cannot answer it.
   */
  private @Nullable Request askedOfRecords(Request request) {
    Question question = request.question();
    Workflow workflow = request.workflow();
    if (!question.facts().isEmpty()
        || question.resume() != null
        || question.sources().record() != null) {
      return null;
    }
    if (!(workflow.attributes().get(Workflow.DISCOVERED_FROM) instanceof String source)) {
      boolean learned =
          workflow.origin() == Workflow.Origin.DISCOVERED || question.sources().choosesRecords();
      return learned && !underLoad ? request : null;
    }
    Catalog catalog = request.execution().catalog();
    if ((!underLoad && PoolNotes.holdWaiting(workflow))
        || question.sources().choosesRecords()
        || question.sources().learnProbabilities()
        || workflow.attributes().containsKey(Workflow.DISCOVERED_FROM_SOME)
        || catalog.workflows().stream().noneMatch(id -> id.uri().equals(source))) {
      return null;
    }
    try {
      return Request.of(
          request.execution(), question, catalog.workflow(source), request.warnings());
    } catch (WqlException e) {
      // FROM or TO may name a state that only the discovered workflow has.
      if (e.code() != ErrorCode.UNKNOWN_NAME && e.code() != ErrorCode.AMBIGUOUS_NAME) {
        throw e;
      }
      return null;
    }
  }

  /**
   * The means of whole cases were stored at the import, so that a plain estimate reads no record.
   */
  private static Map<Expression, Double> counted(Request request, List<Expression> columns) {
    Sources sources = request.question().sources();
    boolean wholeLog =
        request.from() == null
            && request.to().isEmpty()
            && !sources.choosesRecords()
            && sources.asOf() == null
            && columns.stream()
                .allMatch(
                    column ->
                        column instanceof Expression.Amount || column instanceof Expression.Field);
    MeasuredCases cases = wholeLog ? null : new MeasuredCases(request);
    Map<Expression, Double> answers = new LinkedHashMap<>();
    for (Expression column : columns) {
      Double figure = cases == null ? storedMean(request.workflow(), column) : cases.total(column);
      if (figure != null) {
        answers.put(column, figure);
      }
    }
    return answers;
  }

  private static @Nullable Double storedMean(Workflow workflow, Expression column) {
    return column instanceof Expression.Amount amount
            && workflow.attributes().get(DirectlyFollowsMiner.meanAttribute(amount.measure()))
                instanceof Number mean
        ? mean.doubleValue()
        : null;
  }

  /** Empty where the records cannot answer the same question. */
  private Map<String, Object> measure(Request request, RowFigures total) {
    List<Selection.Column> shown = selection.shown();
    Stream<Expression> reach =
        request.to().isEmpty() ? Stream.of() : Stream.of(Expression.Field.REACH);
    Map<Expression, Double> counted =
        counted(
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
