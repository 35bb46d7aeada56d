package org.wql.importer.process;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** The states and transitions of one workflow while it is built. */
final class Sketch {
  private static final int MOST_STATES = 200_000;
  private static final int BYTES_PER_STATE = 1000;

  private final WorkflowName id;
  private final Watchdog watchdog;
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, Integer> uses = new HashMap<>();

  Sketch(WorkflowName id, Watchdog watchdog) {
    this.id = id;
    this.watchdog = watchdog;
    uses.put(id.uri(), 1);
  }

  /** The wanted URI, with a number after it from its second use on. */
  String freeUri(String wanted) {
    int use = uses.merge(wanted, 1, Integer::sum);
    return use == 1 ? wanted : freeUri(wanted + "-" + use);
  }

  /** A free URI for a part of a state; null stands for the workflow. */
  String uriBelow(@Nullable String owner, String part) {
    return freeUri((owner == null ? id.uri() : owner) + "-" + part);
  }

  String add(State state) {
    if (states.size() >= MOST_STATES) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The process type \"%s\" and those that it uses pass the limit of %d states."
              .formatted(id.label(), MOST_STATES));
    }
    watchdog.check();
    watchdog.charge(BYTES_PER_STATE);
    states.add(state);
    return state.uri();
  }

  /** Adds a state that only guides the flow. */
  String add(StateType type, @Nullable String parent) {
    return add(new State(uriBelow(parent, type.label()), null, type, parent));
  }

  void link(String source, String target) {
    link(source, target, null, null);
  }

  void link(String source, String target, @Nullable Double probability, @Nullable String guard) {
    transitions.add(
        new Transition(uriBelow(source, "to-" + Uris.localName(target)), source, target)
            .withProbability(probability)
            .withGuard(guard));
  }

  Workflow workflow(Map<String, Object> attributes) {
    return new Workflow(id, Workflow.Origin.DRAWN, states, transitions, attributes);
  }
}
