package org.wql.engine.estimate;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Options;
import org.wql.engine.plan.Selection;
import org.wql.engine.rules.Model;
import org.wql.engine.rules.Request;
import org.wql.engine.solution.Declined;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;

/**
 * One scenario's rows.
 *
 * @param answer final once all rows are read
 */
record Part(Iterator<Line> lines, Supplier<Answer> answer, Scenario scenario) {
  static Part of(Scenario scenario, Selection.Rows rows, Needs needs) {
    Request request = scenario.request();
    Methods methods = new Methods(request.execution(), request.options());
    Demand demand = needs.demand();
    if (rows != Selection.Rows.TOTAL && !demand.elements()) {
      Search search = methods.search(scenario.model(), demand.measures());
      return new Part(pathLines(search, rows, needs), search::sofar, scenario);
    }
    Answer answer = withReach(methods.solve(scenario.model(), demand), scenario, needs, methods);
    if (answer.solution().method() == Options.Method.PATHS
        && Cautions.hasDistributions(scenario.model().unfolding().workflow(), demand.measures())) {
      request
          .warnings()
          .accept(
              "The path search uses the mean of each distribution. Percentiles, deviations and the time of parallel regions need another method.");
    }
    Iterator<Line> lines =
        demand.elements()
            ? SumLines.elements(
                answer.solution(), needs, request.workflow(), rows == Selection.Rows.STATES)
            : List.of(SumLines.total(answer, needs, answer::reach)).iterator();
    return new Part(lines, () -> answer, scenario);
  }

  /**
   * Finding the reach takes a second solution, which is worth it only if it is exact or asked for.
   */
  private static Answer withReach(Answer answer, Scenario scenario, Needs needs, Methods methods) {
    boolean asked = needs.leaves().contains(Expression.Field.REACH);
    if (answer.reach() != null
        || (!asked && answer.solution().method() == Options.Method.SIMULATION)) {
      return answer;
    }
    Request request = scenario.request();
    Figure reach;
    try {
      Model unsteered = scenario.unsteered().model();
      reach =
          (asked
                  ? methods
                  : new Methods(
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
    return new Answer(
        answer.solution(), answer.reason(), reach, answer.coverage(), answer.steered());
  }

  private static Iterator<Line> pathLines(Search search, Selection.Rows rows, Needs needs) {
    return new Iterator<>() {
      private Iterator<Line> ofPath = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!ofPath.hasNext()
            && (rows != Selection.Rows.STEPS_OF_BEST_PATH || search.paths().count() == 0)
            && search.paths().hasNext()) {
          PathLines path = new PathLines(search, needs, search.paths().next());
          ofPath = (rows == Selection.Rows.PATHS ? List.of(path.whole()) : path.steps()).iterator();
        }
        return ofPath.hasNext();
      }

      @Override
      public Line next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ofPath.next();
      }
    };
  }

  /** These rows, each with one more value. */
  Part with(Expression leaf, @Nullable Object value) {
    return new Part(Iterators.map(lines, line -> line.with(leaf, value)), answer, scenario);
  }
}
