package org.wql.engine.query.inspect;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;

/** Finds unreachable states, dead ends and loops with no way out. */
final class FlowChecks {
  private final FlowGraph flow;
  private final Workflow workflow;
  private final BitSet reached = new BitSet();
  private final List<Finding> findings = new ArrayList<>();

  FlowChecks(Workflow workflow) {
    this.workflow = workflow;
    this.flow = FlowGraph.of(workflow);
    flow.starts(null).forEach(start -> reached.set(flow.number(start)));
    reached.or(flow.after(reached));
  }

  List<Finding> findings() {
    BitSet accounted = new BitSet();
    boolean finishes = false;
    for (int number = 0; number < flow.size(); number++) {
      State state = flow.state(number);
      boolean ends = endsWorkflow(state);
      finishes |= ends && reached.get(number);
      if (ends || flow.leaving(number).isEmpty()) {
        flow.addWithEarlier(number, accounted);
      }
      if (!reached.get(number)) {
        unreachable(state);
      } else if (!ends && flow.leaving(number).isEmpty()) {
        deadEnd(state);
      }
    }
    reached.stream().forEach(state -> endlessLoop(state, accounted));
    if (!finishes && !reached.isEmpty()) {
      findings.add(new Finding(Finding.Severity.ERROR, null, "No run can reach a final state."));
    }
    return findings.stream().distinct().toList();
  }

  private boolean endsWorkflow(State state) {
    return flow.endsScope(state)
        && flow.workflow().ancestors(state).stream().allMatch(flow::endsScope);
  }

  /**
   * The inside of an unreachable composite, and all of a scope with no start, go without saying.
   */
  private void unreachable(State state) {
    String parent = state.parent();
    boolean scopeRuns =
        parent == null ? !reached.isEmpty() : reached.get(flow.number(workflow.state(parent)));
    if (scopeRuns && !flow.starts(parent).isEmpty()) {
      findings.add(Finding.warning(state, "It is unreachable: no way leads to it from the start."));
    }
  }

  private void deadEnd(State state) {
    State stuck =
        Stream.concat(Stream.of(state), flow.workflow().ancestors(state).stream())
            .filter(each -> each.type() != StateType.REGION && !flow.endsScope(each))
            .findFirst()
            .orElse(state);
    findings.add(
        Finding.warning(stuck, "It is a dead end: it is not final, and no transition leaves it."));
  }

  /** From a state that reaches no end, any way runs into a loop. Each is reported once. */
  private void endlessLoop(int state, BitSet accounted) {
    if (accounted.get(state)) {
      return;
    }
    BitSet walked = new BitSet();
    int onLoop = state;
    while (!walked.get(onLoop)) {
      walked.set(onLoop);
      onLoop = flow.leaving(onLoop).get(0).to();
    }
    flow.addWithEarlier(onLoop, accounted);
    findings.add(Finding.warning(flow.state(onLoop), "It lies on a loop with no way out."));
  }
}
