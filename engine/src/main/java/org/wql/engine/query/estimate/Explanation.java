package org.wql.engine.query.estimate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.wql.engine.analysis.EstimateInfo;
import org.wql.engine.analysis.ExplainedInputs;
import org.wql.engine.analysis.ExplainedLoad;
import org.wql.engine.analysis.MethodOutcome;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.model.Measure;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** EXPLAIN: the method and why it runs, then each value that the estimate uses, with its source. */
final class Explanation {
  private Explanation() {}

  static Result of(List<ScenarioRows> solved, List<Measure> measures, Collection<String> warnings) {
    List<Row> rows = new ArrayList<>();
    for (ScenarioRows part : solved) {
      Scenario scenario = part.scenario();
      String prefix = scenario.name() == null ? "" : scenario.name() + ": ";
      MethodOutcome answer = part.answer().get();
      rows.add(Row.of(prefix + "method", answer.solution().method().label(), answer.reason()));
      rows.addAll(ExplainedInputs.rows(scenario, measures, prefix));
      rows.addAll(ExplainedLoad.rows(scenario, prefix, false));
      part.lines().forEachRemaining(line -> scenario.request().execution().watchdog().check());
    }
    Map<String, Object> info = EstimateInfo.of(solved, new Uncertainty(), warnings);
    return new Result(Heading.plain("input", "value", "source"), rows.iterator(), () -> info);
  }
}
