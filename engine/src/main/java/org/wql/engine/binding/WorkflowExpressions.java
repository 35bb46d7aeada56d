package org.wql.engine.binding;

import java.util.List;
import java.util.stream.Stream;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardParser;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** The expressions by which a workflow reads variables: guards, instance counts and timers. */
public final class WorkflowExpressions {
  private WorkflowExpressions() {}

  /** Each expression that parses, once. */
  public static List<Guard> of(Workflow workflow, GuardParser parser) {
    return workflow.states().stream()
        .flatMap(state -> at(state, workflow, parser))
        .distinct()
        .toList();
  }

  /**
   * Those that a state reads. In a state machine, the guard of a step's only transition is ignored.
   */
  public static Stream<Guard> at(State state, Workflow workflow, GuardParser parser) {
    List<Transition> outgoing = workflow.outgoing(state.uri());
    boolean guardsCount =
        state.type() == StateType.BRANCH
            || outgoing.size() > 1
            || workflow.semantics() == Workflow.Semantics.BPMN;
    String timer = state.bpmn().timerVariable();
    Stream<Guard> parsed =
        Stream.concat(
                outgoing.stream().filter(transition -> guardsCount).map(Transition::guard),
                Stream.of(state.bpmn().cardinality()))
            .filter(text -> text != null && !text.isEmpty())
            .flatMap(text -> parser.parse(text).stream());
    return timer.isEmpty() ? parsed : Stream.concat(parsed, Stream.of(new Guard.Variable(timer)));
  }
}
