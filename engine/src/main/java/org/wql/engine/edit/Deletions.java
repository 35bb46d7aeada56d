package org.wql.engine.edit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.Suggestions;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Subject;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.result.Result;

/** {@code DELETE} of states, transitions and their values. */
final class Deletions {
  private final Locator locator;
  private final Drafts drafts;

  Deletions(Locator locator, Drafts drafts) {
    this.locator = locator;
    this.drafts = drafts;
  }

  private Draft draft(Subject subject, @Nullable Ref workflow) {
    return drafts.of(locator.workflowOf(subject, workflow, Subjects.place(subject)));
  }

  Result state(WorkflowEdit.Located located) {
    Draft draft = draft(new Subject.Named(located.state()), located.workflow());
    Workflow workflow = draft.original();
    Deque<State> doomed = new ArrayDeque<>(draft.names().states(located.state()));
    long states = 0;
    Set<Transition> transitions = new HashSet<>();
    while (!doomed.isEmpty()) {
      State state = doomed.pop();
      if (draft.remove(state)) {
        states++;
        doomed.addAll(workflow.children(state.uri()));
        transitions.addAll(workflow.outgoing(state.uri()));
        transitions.addAll(workflow.incoming(state.uri()));
      }
    }
    transitions.forEach(draft::remove);
    return new Report().with("states", states).with("transitions", transitions.size()).result();
  }

  Result edge(WorkflowEdit.DeleteEdge edit) {
    Draft draft = draft(edit.edge(), edit.workflow());
    List<Transition> doomed =
        draft.names().transitions(edit.edge()).stream()
            .filter(way -> edit.guard() == null || edit.guard().equals(way.guard()))
            .toList();
    requireAny(doomed, edit.edge(), "such guard.");
    doomed.forEach(draft::remove);
    return new Report().with("transitions", doomed.size()).result();
  }

  Result value(WorkflowEdit.DeleteValue edit) {
    Draft draft = draft(edit.subject(), edit.workflow());
    Measure measure = edit.measure();
    List<? extends Element> elements = draft.names().elements(edit.subject());
    List<? extends Element> carriers =
        elements.stream().filter(element -> element.values().get(measure) != null).toList();
    List<String> costs =
        elements.stream().flatMap(element -> element.values().costs().keySet().stream()).toList();
    requireAny(
        carriers,
        edit.subject(),
        measure.isTime()
            ? "time."
            : "cost \"" + measure.name() + "\"." + Suggestions.nearest(measure.name(), costs));
    carriers.forEach(element -> draft.setValue(element.uri(), measure, null));
    return new Report().with("values", carriers.size()).result();
  }

  Result probability(WorkflowEdit.DeleteProbability edit) {
    Draft draft = draft(edit.subject(), edit.workflow());
    List<Transition> weighted =
        draft.names().transitions(edit.subject()).stream()
            .filter(way -> way.probability() != null)
            .toList();
    requireAny(weighted, edit.subject(), "probability.");
    weighted.forEach(way -> draft.put(way.withProbability(null)));
    return new Report().with("values", weighted.size()).result();
  }

  private static void requireAny(List<? extends Element> found, Subject subject, String missing) {
    if (found.isEmpty()) {
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          Subjects.place(subject),
          Subjects.shown(subject) + " has no " + missing);
    }
  }
}
