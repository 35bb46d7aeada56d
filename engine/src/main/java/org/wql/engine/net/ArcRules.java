package org.wql.engine.net;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.wql.engine.base.GuardParser;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** Restates the guards and decisions of arcs for transitions, so that the common rules apply. */
public final class ArcRules {
  private final Map<String, Object> variables;
  private final GuardParser guards;
  private final SortedMap<Integer, List<Setting>> decisions =
      new TreeMap<>(Comparator.reverseOrder());

  public ArcRules(Map<String, Object> variables, GuardParser guards) {
    this.variables = variables;
    this.guards = guards;
  }

  /** The transition by which a state chooses this arc. Each decided one needs its own target. */
  public Transition choosing(Arc arc, String uri, String source, String target) {
    for (Arc.Decided decided : arc.decided) {
      decisions
          .computeIfAbsent(decided.rank(), rank -> new ArrayList<>())
          .add(new Setting.DecisionSetting(source, target, decided.visits()));
    }
    Map<String, Object> attributes = new HashMap<>(Map.of(ChoiceRule.DEFAULT_FLOW, arc.isDefault));
    State gateway = arc.source.stored;
    if (gateway != null && arc.stored != null) {
      attributes.put(BpmnAttributes.ROUTING, BpmnAttributes.text(gateway, BpmnAttributes.ROUTING));
      if (gateway.type() == StateType.BRANCH) {
        attributes.put(BpmnAttributes.ORDER, arc.stored.bpmn().order());
      }
    }
    return new Transition(
        uri, null, source, target, arc.probability, arc.guard, arc.values(), attributes);
  }

  public ChoiceRules rules(Workflow workflow) {
    List<InputLayer> layers = new ArrayList<>();
    layers.add(
        new InputLayer(
            "variables",
            variables.entrySet().stream()
                .<Setting>map(
                    entry -> new Setting.VariableSetting(entry.getKey(), entry.getValue()))
                .toList()));
    decisions.values().forEach(settings -> layers.add(new InputLayer("decisions", settings)));
    return new ChoiceRules(Unfolding.none(workflow), new Inputs(layers), guards);
  }

  /** The type that decides whether the guard of a node's only arc counts. */
  public static StateType typeOf(NetNode node) {
    State stored = node.stored;
    return stored != null && stored.type() == StateType.BRANCH
        ? StateType.BRANCH
        : StateType.SIMPLE;
  }
}
