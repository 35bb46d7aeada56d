package org.wql.engine.analysis;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Declined;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Iterators;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.Request;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;

/**
 * One scenario's rows.
 *
 * @param answer final once all rows are read
 */
public record ScenarioRows(
    Iterator<RowFigures> lines, Supplier<MethodOutcome> answer, Scenario scenario) {
  public static ScenarioRows of(Scenario scenario, Selection.Rows rows, ColumnDemand columns) {
    Request request = scenario.request();
    MethodSelection methods = new MethodSelection(request.execution(), request.options());
    Demand demand = columns.demand();
    if (rows != Selection.Rows.TOTAL && !demand.elements()) {
      RunningSearch search = methods.search(scenario.modelOfPaths(), demand.measures());
      InputWarnings.racesOnMeans(search.net(), request.warnings());
      return new ScenarioRows(pathLines(search, rows, columns), search::soFar, scenario);
    }
    if (!demand.spread().isEmpty() && scenario.losesClasses()) {
      request
          .warnings()
          .accept(
              "With FROM, TO, RESUME or a decision, each step is drawn on its own and not by the case's class. Long cases are then rarer than in the log.");
    }
    MethodOutcome answer =
        withReach(methods.solve(scenario.model(), demand), scenario, columns, methods);
    if (answer.solution().method() == Options.Method.PATHS
        && InputWarnings.hasDistributions(
            scenario.model().unfolding().workflow(), demand.measures())) {
      request
          .warnings()
          .accept(
              "The path search uses the mean of each distribution. Percentiles, deviations, races and the time of parallel regions need another method.");
    }
    Iterator<RowFigures> lines =
        demand.elements()
            ? AggregateRows.elements(
                answer.solution(), columns, request.workflow(), rows == Selection.Rows.STATES)
            : List.of(AggregateRows.total(answer, columns, answer::reach)).iterator();
    return new ScenarioRows(lines, () -> answer, scenario);
  }

  /**
   * Finding the reach takes a second solution, which is worth it only if it is exact or asked for.
   */
  private static MethodOutcome withReach(
      MethodOutcome answer, Scenario scenario, ColumnDemand columns, MethodSelection methods) {
    boolean asked = columns.leaves().contains(Expression.Field.REACH);
    if (answer.reach() != null
        || (!asked && answer.solution().method() == Options.Method.SIMULATION)) {
      return answer;
    }
    Request request = scenario.request();
    Figure reach;
    try {
      RunnableModel unsteered = scenario.unsteered().model();
      reach =
          (asked
                  ? methods
                  : new MethodSelection(
                      request.execution(), request.options().with(Map.of("method", "exact"))))
              .success(unsteered)
              .solution()
              .success();
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH && (asked || !(e instanceof Declined))) {
        throw e;
      }
      reach = e instanceof Declined ? null : Figure.exact(0);
    }
    return new MethodOutcome(
        answer.solution(), answer.reason(), reach, answer.coverage(), answer.steered());
  }

  private static Iterator<RowFigures> pathLines(
      RunningSearch search, Selection.Rows rows, ColumnDemand columns) {
    return new Iterator<>() {
      private Iterator<RowFigures> ofPath = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!ofPath.hasNext()
            && (rows != Selection.Rows.STEPS_OF_BEST_PATH || search.paths().count() == 0)
            && search.paths().hasNext()) {
          PathRows path = new PathRows(search, columns, search.paths().next());
          ofPath = (rows == Selection.Rows.PATHS ? List.of(path.whole()) : path.steps()).iterator();
        }
        return ofPath.hasNext();
      }

      @Override
      public RowFigures next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ofPath.next();
      }
    };
  }

  /** These rows, each with one more value. */
  public ScenarioRows with(Expression leaf, @Nullable Object value) {
    return new ScenarioRows(Iterators.map(lines, line -> line.with(leaf, value)), answer, scenario);
  }
}
