package org.wql.engine.bpmn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.wql.engine.guard.GuardParser;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.rules.Inputs;
import org.wql.engine.rules.Layer;
import org.wql.engine.rules.Rule;
import org.wql.engine.rules.Rules;
import org.wql.engine.rules.Unfolding;

/** Restates the guards and decisions of ways for transitions, so that the common rules apply. */
final class RuleBook {
  private final Map<String, Object> variables;
  private final GuardParser guards;
  private final SortedMap<Integer, List<Setting>> decisions =
      new TreeMap<>(Comparator.reverseOrder());

  RuleBook(Map<String, Object> variables, GuardParser guards) {
    this.variables = variables;
    this.guards = guards;
  }

  /** The transition by which a state chooses this way. Each decided one needs its own target. */
  Transition choosing(Way way, String uri, String source, String target) {
    for (Way.Decided decided : way.decided) {
      decisions
          .computeIfAbsent(decided.rank(), rank -> new ArrayList<>())
          .add(new Setting.Decision(source, target, decided.visits()));
    }
    return new Transition(
        uri,
        null,
        source,
        target,
        way.probability,
        way.guard,
        way.values(),
        Map.of(Rule.DEFAULT_FLOW, way.isDefault));
  }

  Rules rules(Workflow workflow) {
    List<Layer> layers = new ArrayList<>();
    layers.add(
        new Layer(
            "variables",
            variables.entrySet().stream()
                .<Setting>map(entry -> new Setting.Variable(entry.getKey(), entry.getValue()))
                .toList()));
    decisions.values().forEach(settings -> layers.add(new Layer("decisions", settings)));
    return new Rules(Unfolding.none(workflow), new Inputs(layers), guards);
  }

  /** The type that decides whether the guard of a node's only way counts. */
  static StateType typeOf(Node node) {
    State stored = node.stored;
    return stored != null && stored.type() == StateType.BRANCH
        ? StateType.BRANCH
        : StateType.SIMPLE;
  }
}
