package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.mining.SetAbstraction;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Value;
import org.wql.engine.model.Visits;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Row;
import org.wql.engine.result.ValueText;

/**
 * EXPLAIN's rows about times, costs, probabilities, variables and decisions, with their sources.
 */
public final class ExplainedInputs {
  private ExplainedInputs() {}

  public static List<Row> rows(Scenario scenario, List<Measure> measures, String prefix) {
    Workflow workflow = scenario.request().workflow();
    List<Row> rows = new ArrayList<>();
    LoadModel load = scenario.inputs().load(workflow).requireUnits(false).load();
    for (ScenarioInput input : ScenarioInput.of(scenario)) {
      Measure measure = input.measure();
      if (measure == null || measures.contains(measure)) {
        String value =
            measure == null
                ? WqlText.number(input.mean())
                : new ValueText(measure).text(input.value());
        if (input.value() instanceof Value.Constant
            && measure != null
            && SetAbstraction.variesByHistory(scenario.request(), input.source())) {
          value = "a mean for each history, overall " + value;
        } else if (includesStatedPay(input, load)) {
          value += ", pay included";
        }
        rows.add(
            new Row(
                Row.of(prefix + input.name(), value, input.source()).values(),
                () -> input.drawing(workflow)));
      }
    }
    rows.addAll(choices(scenario, prefix));
    return rows;
  }

  /** Such a cost cannot be restated as it stands, since the pay would come on top again. */
  private static boolean includesStatedPay(ScenarioInput input, LoadModel load) {
    Need need = load.needs().get(input.element().uri());
    return need != null
        && Measure.PAY.equals(input.measure())
        && ResourceValues.isPaid(LoadBinding.replaced(need, Measure.PAY), load);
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
          decisions.add(
              Row.of(
                  prefix
                      + WqlText.quoted(workflow.state(decision.source()).label())
                      + " -> "
                      + WqlText.quoted(workflow.state(decision.target()).label()),
                  text(decision.visits()),
                  layer.source()));
        }
      }
    }
    return Stream.concat(variables.values().stream(), decisions.stream()).toList();
  }

  static String text(Visits visits) {
    return visits.equals(Visits.ALL)
        ? "every visit"
        : "visits "
            + visits.first()
            + "-"
            + (visits.last() == Visits.UNBOUNDED ? "*" : visits.last());
  }
}
