package org.wql.engine.query.edit;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.Element;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;

/** A workflow while one statement changes it. */
final class WorkflowDraft {
  private final Workflow original;
  private final Map<String, State> states = new HashMap<>();
  private final Map<String, Transition> transitions = new HashMap<>();

  private LoadModel load;

  WorkflowDraft(Workflow original) {
    this.original = original;
    load = original.load();
    original.states().forEach(this::put);
    original.transitions().forEach(this::put);
  }

  /** As it was before the statement. */
  Workflow original() {
    return original;
  }

  ElementNames names() {
    return ElementNames.of(original);
  }

  boolean has(String uri) {
    return states.containsKey(uri) || transitions.containsKey(uri) || original.uri().equals(uri);
  }

  State state(String uri) {
    return requireNonNull(states.get(uri));
  }

  Transition transition(String uri) {
    return requireNonNull(transitions.get(uri));
  }

  void put(State state) {
    states.put(state.uri(), state);
  }

  void put(Transition transition) {
    transitions.put(transition.uri(), transition);
  }

  /** Whether it was still there. */
  boolean remove(Element element) {
    return states.remove(element.uri()) != null || transitions.remove(element.uri()) != null;
  }

  @Nullable Value value(String uri, Measure measure) {
    return (states.containsKey(uri) ? state(uri).values() : transition(uri).values()).get(measure);
  }

  void setValue(String uri, Measure measure, @Nullable Value value) {
    states.computeIfPresent(uri, (key, old) -> old.withValues(old.values().with(measure, value)));
    transitions.computeIfPresent(
        uri, (key, old) -> old.withValues(old.values().with(measure, value)));
  }

  /** Forgets what an import assumed about a value that has now been given. */
  void dropAssumptions(String uri, Measure measure) {
    states.computeIfPresent(
        uri,
        (key, old) ->
            old.withAttributes(ImportAssumption.Topic.of(measure).removedFrom(old.attributes())));
  }

  LoadModel load() {
    return load;
  }

  void setLoad(LoadModel changed) {
    load = changed;
  }

  Workflow workflow() {
    return original
        .with(states.values(), transitions.values())
        .withLoad(load.restrictedTo(this::has));
  }
}
