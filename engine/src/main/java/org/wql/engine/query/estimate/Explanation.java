package org.wql.engine.query.estimate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.wql.engine.analysis.EstimateInfo;
import org.wql.engine.analysis.MethodOutcome;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioInput;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Visits;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.result.ValueText;

/** EXPLAIN: the method and why it runs, then each value that the estimate uses, with its source. */
final class Explanation {
  private Explanation() {}

  static Result of(List<ScenarioRows> solved, List<Measure> measures, Collection<String> warnings) {
    List<Row> rows = new ArrayList<>();
    for (ScenarioRows part : solved) {
      Scenario scenario = part.scenario();
      Workflow workflow = scenario.request().workflow();
      String prefix = scenario.name() == null ? "" : scenario.name() + ": ";
      MethodOutcome answer = part.answer().get();
      rows.add(Row.of(prefix + "method", answer.solution().method().label(), answer.reason()));
      for (ScenarioInput input : ScenarioInput.of(scenario)) {
        Measure measure = input.measure();
        if (measure == null || measures.contains(measure)) {
          String value =
              measure == null
                  ? WqlText.number(input.mean())
                  : new ValueText(measure).text(input.value());
          rows.add(
              new Row(
                  Row.of(prefix + input.name(), value, input.source()).values(),
                  () -> List.of(Trail.of(workflow, input.element()))));
        }
      }
      rows.addAll(choices(scenario, prefix));
      part.lines().forEachRemaining(line -> scenario.request().execution().watchdog().check());
    }
    Map<String, Object> info = EstimateInfo.of(solved, new Uncertainty(), warnings);
    return new Result(Heading.plain("input", "value", "source"), rows.iterator(), () -> info);
  }

  /** The variables that hold, and the decisions of every source. */
  private static List<Row> choices(Scenario scenario, String prefix) {
    Workflow workflow = scenario.request().workflow();
    Map<String, Row> variables = new TreeMap<>();
    List<Row> decisions = new ArrayList<>();
    for (InputLayer layer : scenario.inputs().layers()) {
      for (Setting setting : layer.settings()) {
        if (setting instanceof Setting.VariableSetting variable) {
          variables.put(
              variable.name(),
              Row.of(
                  prefix + WqlText.name(variable.name()),
                  WqlText.scalar(variable.value()),
                  layer.source()));
        } else if (setting instanceof Setting.DecisionSetting decision) {
          Visits visits = decision.visits();
          String when =
              visits.equals(Visits.ALL)
                  ? "every visit"
                  : "visits "
                      + visits.first()
                      + "-"
                      + (visits.last() == Visits.UNBOUNDED ? "*" : visits.last());
          decisions.add(
              Row.of(
                  prefix
                      + WqlText.quoted(workflow.state(decision.source()).label())
                      + " -> "
                      + WqlText.quoted(workflow.state(decision.target()).label()),
                  when,
                  layer.source()));
        }
      }
    }
    return Stream.concat(variables.values().stream(), decisions.stream()).toList();
  }
}
