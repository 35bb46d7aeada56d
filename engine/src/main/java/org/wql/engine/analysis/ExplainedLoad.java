package org.wql.engine.analysis;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.LoadText;
import org.wql.engine.result.Row;
import org.wql.engine.result.ValueText;

/** EXPLAIN's rows about resources and arrivals, each with the source that last changed it. */
public final class ExplainedLoad {
  private final Workflow workflow;
  private final Map<String, String> facts = new LinkedHashMap<>();

  private ExplainedLoad(Workflow workflow) {
    this.workflow = workflow;
  }

  /**
   * The rows of one scenario.
   *
   * @param underLoad false to leave out what does not bear on a case that runs alone
   */
  public static List<Row> rows(Scenario scenario, String prefix, boolean underLoad) {
    Workflow workflow = scenario.request().workflow();
    List<InputLayer> layers = scenario.inputs().layers();
    Map<String, String> facts = Map.of();
    Map<String, String> sources = new HashMap<>();
    for (int rank = 0; rank <= layers.size(); rank++) {
      Map<String, String> before = facts;
      String source = rank == 0 ? "workflow" : layers.get(rank - 1).source();
      facts =
          new ExplainedLoad(workflow)
              .list(new Inputs(layers.subList(0, rank)).load(workflow).load(), underLoad);
      facts.forEach(
          (name, value) ->
              sources.compute(name, (key, old) -> value.equals(before.get(name)) ? old : source));
    }
    return facts.entrySet().stream()
        .map(fact -> Row.of(prefix + fact.getKey(), fact.getValue(), sources.get(fact.getKey())))
        .toList();
  }

  private Map<String, String> list(LoadModel load, boolean underLoad) {
    for (Resource resource : load.resources()) {
      String name = "RESOURCE " + WqlText.name(resource.name());
      facts.put(
          name, LoadText.shifts(resource) + (underLoad && resource.overtime() ? " OVERTIME" : ""));
      if (resource.payPerHour() != 0) {
        facts.put(name + " COSTS", LoadText.rounded(resource.payPerHour(), 12) + " PER h");
      }
    }
    load.needs()
        .forEach(
            (state, need) -> {
              add("", state, new LoadChange.Needs(need.alternatives()));
              need.times()
                  .forEach(
                      (resource, time) -> add("", state, new LoadChange.TimeWith(resource, time)));
            });
    for (ArrivalStream stream : underLoad ? load.arrivals() : List.<ArrivalStream>of()) {
      facts.put(LoadText.name(stream), LoadText.arrivals(stream));
      stream.settings().forEach(setting -> add(LoadText.name(stream) + ": ", setting));
    }
    if (underLoad) {
      facts.put("TIMEZONE", load.zone().getId());
    }
    return facts;
  }

  private void add(String owner, Setting setting) {
    if (setting instanceof Setting.VariableSetting variable) {
      facts.put(owner + WqlText.name(variable.name()), WqlText.scalar(variable.value()));
    } else if (setting instanceof Setting.AmountSetting amount) {
      facts.put(
          owner + call(amount.measure().name(), amount.element()),
          new ValueText(amount.measure()).text(amount.value()));
    } else if (setting instanceof Setting.ScaleSetting scale) {
      facts.put(
          owner + call(scale.measure().name(), scale.element()) + " *=",
          WqlText.number(scale.factor()));
    } else if (setting instanceof Setting.ProbabilitySetting probability) {
      facts.put(
          owner + call("probability", probability.transition()),
          WqlText.number(probability.probability()));
    } else if (setting instanceof Setting.DecisionSetting decision) {
      facts.put(
          owner + named(decision.source()) + " -> " + named(decision.target()),
          ExplainedInputs.text(decision.visits()));
    } else if (setting instanceof Setting.LoadSetting load) {
      load.states().forEach(state -> add(owner, state, load.change()));
    }
  }

  private void add(String owner, String state, LoadChange change) {
    if (change instanceof LoadChange.Needs needs) {
      facts.put(
          owner + named(state) + " NEEDS",
          needs.alternatives().isEmpty()
              ? "NOTHING"
              : new Need(needs.alternatives(), Map.of()).text());
    } else if (change instanceof LoadChange.TimeWith time) {
      facts.put(
          owner + "time(" + named(state) + " BY " + WqlText.name(time.resource()) + ")",
          new ValueText(Measure.TIME).text(time.time()));
    } else if (change instanceof LoadChange.ScaleTimeWith scale) {
      facts.put(
          owner + "time(" + named(state) + " BY " + WqlText.name(scale.resource()) + ") *=",
          WqlText.number(scale.factor()));
    }
  }

  private String call(String function, String element) {
    return WqlText.name(function) + "(" + named(element) + ")";
  }

  /** By its URI where its name is shared, so that no two facts read alike. */
  private String named(String uri) {
    Element element = workflow.element(uri);
    return element == null
            || (element instanceof State
                && ElementNames.of(workflow).findStates(Ref.name(element.label())).size() > 1)
        ? "<" + uri + ">"
        : workflow.describe(element);
  }
}
