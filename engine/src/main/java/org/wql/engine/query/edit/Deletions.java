package org.wql.engine.query.edit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.catalog.WorkflowLocator;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Subject;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.result.Result;

/** {@code DELETE} of states, transitions and their values. */
final class Deletions {
  private final WorkflowLocator locator;
  private final WorkflowDrafts drafts;

  Deletions(WorkflowLocator locator, WorkflowDrafts drafts) {
    this.locator = locator;
    this.drafts = drafts;
  }

  private WorkflowDraft draft(Subject subject, @Nullable Ref workflow) {
    return drafts.of(locator.workflowOf(subject, workflow, SubjectText.place(subject)));
  }

  Result state(WorkflowEdit.Located located) {
    WorkflowDraft draft = draft(new Subject.Named(located.state()), located.workflow());
    Workflow workflow = draft.original();
    Deque<State> toDelete = new ArrayDeque<>(draft.names().states(located.state()));
    long states = 0;
    Set<Transition> transitions = new HashSet<>();
    while (!toDelete.isEmpty()) {
      State state = toDelete.pop();
      if (draft.remove(state)) {
        states++;
        toDelete.addAll(workflow.children(state.uri()));
        transitions.addAll(workflow.outgoing(state.uri()));
        transitions.addAll(workflow.incoming(state.uri()));
      }
    }
    transitions.forEach(draft::remove);
    return new EditReport().with("states", states).with("transitions", transitions.size()).result();
  }

  Result edge(WorkflowEdit.DeleteEdge edit) {
    WorkflowDraft draft = draft(edit.edge(), edit.workflow());
    List<Transition> toDelete =
        draft.names().transitions(edit.edge()).stream()
            .filter(transition -> edit.guard() == null || edit.guard().equals(transition.guard()))
            .toList();
    requireAny(toDelete, edit.edge(), "such guard.");
    toDelete.forEach(draft::remove);
    return new EditReport().with("transitions", toDelete.size()).result();
  }

  Result value(WorkflowEdit.DeleteValue edit) {
    WorkflowDraft draft = draft(edit.subject(), edit.workflow());
    Measure measure = edit.measure();
    List<? extends Element> elements = draft.names().elements(edit.subject());
    List<? extends Element> carriers =
        elements.stream().filter(element -> carries(draft.original(), element, measure)).toList();
    List<String> costs =
        elements.stream().flatMap(element -> element.values().costs().keySet().stream()).toList();
    requireAny(
        carriers,
        edit.subject(),
        measure.isTime()
            ? "time."
            : "cost \"" + measure.name() + "\"." + Suggestions.nearest(measure.name(), costs));
    Map<String, Need> needs = new HashMap<>(draft.load().needs());
    for (Element element : carriers) {
      draft.setValue(element.uri(), measure, null);
      needs.computeIfPresent(element.uri(), (state, need) -> LoadBinding.replaced(need, measure));
    }
    draft.setLoad(draft.load().withNeeds(needs));
    return new EditReport().with("values", carriers.size()).result();
  }

  /** A time with one resource is the state's, and so is pay that came with a diagram. */
  private static boolean carries(Workflow workflow, Element element, Measure measure) {
    Need need = workflow.load().needs().get(element.uri());
    if (element.values().get(measure) != null || need == null) {
      return element.values().get(measure) != null;
    }
    Need without = LoadBinding.replaced(need, measure);
    return !without.times().equals(need.times())
        || need.alternatives().stream()
            .anyMatch(
                each ->
                    need.payPerHour(each, workflow.load())
                        != without.payPerHour(each, workflow.load()));
  }

  Result probability(WorkflowEdit.DeleteProbability edit) {
    WorkflowDraft draft = draft(edit.subject(), edit.workflow());
    List<Transition> weighted =
        draft.names().transitions(edit.subject()).stream()
            .filter(transition -> transition.probability() != null)
            .toList();
    requireAny(weighted, edit.subject(), "probability.");
    weighted.forEach(transition -> draft.put(transition.withProbability(null)));
    return new EditReport().with("values", weighted.size()).result();
  }

  private static void requireAny(List<? extends Element> found, Subject subject, String missing) {
    if (found.isEmpty()) {
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          SubjectText.place(subject),
          SubjectText.shown(subject) + " has no " + missing);
    }
  }
}
