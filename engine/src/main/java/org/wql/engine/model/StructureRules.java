package org.wql.engine.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What makes a workflow invalid, whatever is asked of it. */
public final class StructureRules {
  /** An element at fault, and a sentence that names it. */
  public record Fault(Element element, String message) {}

  private final Workflow workflow;
  private final List<Fault> faults = new ArrayList<>();

  private StructureRules(Workflow workflow) {
    this.workflow = workflow;
  }

  /** A scope with no initial state is not among them: a run may never need it. */
  public static List<Fault> faults(Workflow workflow) {
    StructureRules structure = new StructureRules(workflow);
    structure.checkNesting();
    if (structure.faults.isEmpty()) {
      structure.checkInitial(null, "The workflow");
      workflow.states().forEach(structure::checkState);
      workflow.transitions().forEach(structure::checkTransition);
    }
    return List.copyOf(structure.faults);
  }

  private void checkNesting() {
    List<State> rooted = new ArrayList<>(workflow.children(null));
    for (int i = 0; i < rooted.size(); i++) {
      rooted.addAll(workflow.children(rooted.get(i).uri()));
    }
    if (rooted.size() < workflow.states().size()) {
      Set<String> uris = rooted.stream().map(State::uri).collect(Collectors.toSet());
      workflow.states().stream()
          .filter(state -> !uris.contains(state.uri()) && !workflow.children(state.uri()).isEmpty())
          .forEach(state -> report(state, "lies inside a composite that contains itself."));
    }
  }

  private void checkState(State state) {
    List<State> children = workflow.children(state.uri());
    if (state.type() == StateType.REGION
        && (state.parent() == null
            || workflow.state(state.parent()).type() != StateType.COMPOSITE)) {
      report(state, "is a region, but does not lie directly in a composite.");
    }
    if (children.isEmpty()) {
      return;
    }
    long regions = children.stream().filter(child -> child.type() == StateType.REGION).count();
    if (!state.type().holdsStates()) {
      report(state, "holds states, but is neither a composite nor a region.");
    } else if (regions > 0 && regions < children.size()) {
      report(state, "holds both regions and states. Put those states into a region.");
    }
    checkInitial(state.uri(), workflow.describe(state));
  }

  private void checkInitial(@Nullable String scope, String owner) {
    List<State> initial =
        workflow.children(scope).stream()
            .filter(child -> child.type() == StateType.INITIAL)
            .toList();
    if (initial.size() > 1) {
      faults.add(
          new Fault(
              initial.get(1),
              initial.stream()
                  .map(workflow::describe)
                  .collect(
                      Collectors.joining(", ", owner + " has several initial states: ", "."))));
    }
  }

  private void checkTransition(Transition transition) {
    State source = workflow.state(transition.source());
    State target = workflow.state(transition.target());
    if (source.type() == StateType.REGION) {
      report(
          transition,
          "starts at a region. Start it at the region's composite, or at a state inside.");
      return;
    }
    State entered = regionAround(target);
    State around = entered == null ? null : regionAround(source);
    while (around != null && !around.equals(entered)) {
      around = around.parent() == null ? null : regionAround(workflow.state(around.parent()));
    }
    if (entered != null && (around == null || target.type() == StateType.REGION)) {
      report(
          transition,
          "enters the region "
              + workflow.describe(entered)
              + " from outside it. A region is entered only through its composite.");
    }
  }

  /** The innermost region that is or holds the state. */
  private @Nullable State regionAround(State state) {
    State current = state;
    while (current.type() != StateType.REGION) {
      if (current.parent() == null) {
        return null;
      }
      current = workflow.state(current.parent());
    }
    return current;
  }

  private void report(Element element, String predicate) {
    String kind = element instanceof Transition ? "The transition " : "";
    faults.add(new Fault(element, kind + workflow.describe(element) + " " + predicate));
  }
}
