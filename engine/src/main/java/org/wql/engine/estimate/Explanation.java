package org.wql.engine.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.wql.engine.inspect.ValueText;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Visits;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Spelling;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.result.Trail;
import org.wql.engine.rules.Layer;

/** EXPLAIN: the method and why it runs, then each value that the estimate uses, with its source. */
final class Explanation {
  private Explanation() {}

  static Result of(Estimation estimation) {
    List<Row> rows = new ArrayList<>();
    List<Measure> measures = estimation.needs().demand().measures();
    for (Part part : estimation.parts()) {
      Scenario scenario = part.scenario();
      Workflow workflow = scenario.request().workflow();
      String prefix = scenario.name() == null ? "" : scenario.name() + ": ";
      Answer answer = part.answer().get();
      rows.add(Row.of(prefix + "method", answer.solution().method().label(), answer.reason()));
      for (Input input : Input.of(scenario)) {
        Measure measure = input.measure();
        if (measure == null || measures.contains(measure)) {
          String value =
              measure == null
                  ? Spelling.number(input.mean())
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
    Map<String, Object> info = estimation.info(new Uncertainty());
    return new Result(Heading.plain("input", "value", "source"), rows.iterator(), () -> info);
  }

  /** The variables that hold, and the decisions of every source. */
  private static List<Row> choices(Scenario scenario, String prefix) {
    Workflow workflow = scenario.request().workflow();
    Map<String, Row> variables = new TreeMap<>();
    List<Row> decisions = new ArrayList<>();
    for (Layer layer : scenario.inputs().layers()) {
      for (Setting setting : layer.settings()) {
        if (setting instanceof Setting.Variable variable) {
          variables.put(
              variable.name(),
              Row.of(
                  prefix + Spelling.name(variable.name()),
                  Spelling.scalar(variable.value()),
                  layer.source()));
        } else if (setting instanceof Setting.Decision decision) {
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
                      + Spelling.quoted(workflow.state(decision.source()).label())
                      + " -> "
                      + Spelling.quoted(workflow.state(decision.target()).label()),
                  when,
                  layer.source()));
        }
      }
    }
    return Stream.concat(variables.values().stream(), decisions.stream()).toList();
  }
}
