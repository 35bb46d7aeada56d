package org.wql.engine.query.worklist;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;

/** Who may do the steps of a workflow: the roles of a process type, or the lanes of a diagram. */
final class StepRoles {
  /** The attributes that say who acts, the most telling first. */
  private static final List<String> SHOWN =
      List.of(ProcessTypeAttributes.ROLES, "lane", "performers", "pool");

  private final Workflow workflow;

  StepRoles(Workflow workflow) {
    this.workflow = workflow;
  }

  /** A step's own roles, or else those of the nearest composite around it; null if none has any. */
  @Nullable String roleOf(State step) {
    Map<String, Object> attributes = staffed(step).attributes();
    return SHOWN.stream()
        .map(attribute -> String.join(", ", ProcessTypeAttributes.list(attributes, attribute)))
        .filter(roles -> !roles.isEmpty())
        .findFirst()
        .orElse(null);
  }

  /** The steps that someone in this role may do. One that asks for no role is open to all. */
  Predicate<State> openTo(Ref role) {
    String name = nameOf(role);
    Set<String> held = new HashSet<>(Set.of(name));
    ProcessTypeAttributes.pairs(workflow.attributes(), ProcessTypeAttributes.ACTS_AS).stream()
        .filter(pair -> pair.getKey().equals(name))
        .forEach(pair -> held.add(pair.getValue()));
    return step -> roleOf(step) == null || mentioned(staffed(step)).anyMatch(held::contains);
  }

  private State staffed(State step) {
    State at = step;
    // The bound ends the walk where an edit has made a composite contain itself.
    for (int depth = 0; depth < workflow.states().size(); depth++) {
      if (at.parent() == null || mentioned(at).findAny().isPresent()) {
        break;
      }
      at = workflow.state(at.parent());
    }
    return at;
  }

  private static Stream<String> mentioned(State state) {
    return Stream.concat(SHOWN.stream(), Stream.of(BpmnAttributes.OUTER_LANES))
        .flatMap(attribute -> ProcessTypeAttributes.list(state.attributes(), attribute).stream());
  }

  private String nameOf(Ref role) {
    List<Map.Entry<String, String>> named =
        ProcessTypeAttributes.pairs(workflow.attributes(), ProcessTypeAttributes.ROLE_NAMES);
    Set<String> known = new TreeSet<>(ProcessTypeAttributes.list(workflow.attributes(), "lanes"));
    workflow.states().stream().flatMap(StepRoles::mentioned).forEach(known::add);
    named.forEach(pair -> known.add(pair.getValue()));
    if (role.kind() != Ref.RefKind.URI && known.contains(role.text())) {
      return role.text();
    }
    for (Map.Entry<String, String> pair : named) {
      String uri = pair.getKey();
      if (role.text().equals(role.kind() == Ref.RefKind.URI ? uri : Uris.localName(uri))) {
        return pair.getValue();
      }
    }
    throw new WqlException(
        ErrorCode.UNKNOWN_NAME,
        role.place(),
        "Workflow \"%s\" has no role %s.%s"
            .formatted(
                workflow.label(),
                role.shown(),
                known.isEmpty()
                    ? " It has neither roles nor lanes."
                    : Suggestions.nearest(role.text(), known)));
  }
}
