package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import org.wql.engine.base.Watchdog;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** Lowers a workflow of states, composites and regions to a net, with one node for each state. */
final class StatechartNetBuilder {
  private final Unfolding unfolding;
  private final Workflow workflow;
  private final TokenNet net;

  private StatechartNetBuilder(Unfolding unfolding, Watchdog watchdog) {
    this.unfolding = unfolding;
    this.workflow = unfolding.workflow();
    this.net = new TokenNet(watchdog);
  }

  /**
   * A node's owner is the state that runs, and its arcs are in the order of that state's
   * transitions.
   */
  static TokenNet build(Unfolding unfolding, Watchdog watchdog) {
    StatechartNetBuilder builder = new StatechartNetBuilder(unfolding, watchdog);
    builder.fill(builder.net.root(), builder.workflow.children(null));
    builder.workflow.states().forEach(builder::connect);
    return builder.net;
  }

  private void fill(NetNode scope, List<State> states) {
    List<NetNode> regions = new ArrayList<>();
    for (State state : states) {
      NetNode node = net.addPerformance(scope, state);
      node.stored = unfolding.original(state) instanceof State stored ? stored : null;
      node.values = state.values();
      if (state.type() == StateType.INITIAL) {
        scope.start = node;
      } else if (state.type() == StateType.REGION) {
        regions.add(node);
      }
      if (!workflow.children(state.uri()).isEmpty()) {
        fill(node, workflow.children(state.uri()));
      }
    }
    if (scope.start == null) {
      NetNode start = net.add(scope, scope.owner);
      regions.forEach(start::arcTo);
      start.split = NetNode.Split.ALL;
      start.deadEnd = regions.isEmpty();
      scope.hasRegions = !regions.isEmpty();
      scope.start = start;
    }
  }

  private void connect(State state) {
    if (state.type() == StateType.FINAL || state.type() == StateType.REGION) {
      return;
    }
    for (NetNode source : net.performances(state.uri())) {
      for (Transition transition : workflow.outgoing(state.uri())) {
        for (NetNode target : net.performances(transition.target())) {
          Arc arc = source.arcTo(target);
          arc.stored = unfolding.original(transition) instanceof Transition stored ? stored : null;
          arc.values = transition.values();
        }
      }
      source.deadEnd = source.out.isEmpty();
    }
  }
}
