package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.Element;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/**
 * Which parts of a running workflow bear on an {@link OrderingProperty}, as in the
 * cone-of-influence reduction of model checking. The fewer, the more often the answer is exact. It
 * costs a few searches of the graph.
 */
final class ConeOfInfluence {
  private final Workflow workflow;
  private final FlowGraph flow;
  private final BitSet mayStillHold = new BitSet();
  private final Set<State> counted = new HashSet<>();
  private final Set<State> racing = new HashSet<>();

  ConeOfInfluence(Unfolding unfolding, OrderingProperty property, Limits limits) {
    workflow = unfolding.workflow();
    flow = FlowGraph.of(workflow);
    for (State state : workflow.states()) {
      List<State> around = flow.workflow().ancestors(state);
      if (Stream.concat(Stream.of(state), around.stream())
          .anyMatch(each -> property.to().equals(unfolding.standsFor().apply(each.uri())))) {
        flow.addWithEarlier(flow.number(state), mayStillHold);
      }
      if (property.effectOf(unfolding.standsFor().apply(state.uri())) != MonitorTransition.NONE) {
        counted.addAll(around);
        if (state.type() == StateType.REGION) {
          counted.add(state);
        }
      }
    }
    if (counted.size() > limits.nesting()) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The way's first state and its WITHOUT list lie in more composites and regions than the limit on nesting.");
    }
    workflow.transitions().forEach(this::noteExit);
  }

  private void noteExit(Transition transition) {
    List<State> aroundTarget = flow.workflow().ancestors(workflow.state(transition.target()));
    for (State scope : flow.workflow().ancestors(workflow.state(transition.source()))) {
      if (scope.type() == StateType.REGION && !aroundTarget.contains(scope)) {
        racing.add(workflow.state(Objects.requireNonNull(scope.parent())));
      }
    }
  }

  /**
   * Whether a run that gets here can no longer have the property. In a region, a sibling may still
   * bring it about.
   */
  boolean cannotHoldFrom(State state) {
    return !mayStillHold.get(flow.number(state))
        && flow.workflow().ancestors(state).stream()
            .noneMatch(scope -> scope.type() == StateType.REGION);
  }

  /** Whether something in this composite or region has an effect. */
  boolean isCounted(State scope) {
    return counted.contains(scope);
  }

  /** Times decide races, and nothing else here. */
  Values timeOf(Element element) {
    State place =
        element instanceof Transition transition
            ? workflow.state(transition.source())
            : (State) element;
    return flow.workflow().ancestors(place).stream().anyMatch(racing::contains)
        ? new Values(element.values().time(), Map.of())
        : Values.NONE;
  }
}
