package org.wql.engine.query.find;

import org.wql.engine.catalog.RdfResource;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * The values of a pattern's variables in one workflow. A value is the Integer of one of its states,
 * one of its transitions, the workflow itself, a {@link MatchedPath}, a {@link RdfResource} or a
 * literal.
 */
final class Match {
  private final IndexedWorkflow indexed;
  private final Object[] values;

  Match(IndexedWorkflow indexed, int slots) {
    this(indexed, new Object[slots]);
  }

  private Match(IndexedWorkflow indexed, Object[] values) {
    this.indexed = indexed;
    this.values = values;
  }

  Match copy() {
    return new Match(indexed, values.clone());
  }

  /** About how much memory a copy holds. */
  long bytes() {
    long bytes = 8L * values.length;
    for (Object value : values) {
      bytes += value instanceof MatchedPath walk ? 8L * walk.states().size() : 0;
    }
    return bytes;
  }

  IndexedWorkflow indexed() {
    return indexed;
  }

  Object get(int slot) {
    return values[slot];
  }

  int state(int slot) {
    return (Integer) values[slot];
  }

  void set(int slot, Object value) {
    values[slot] = value;
  }

  /** Whether the value is this workflow or one of its elements. */
  static boolean isOwn(Object value) {
    return value instanceof Integer || value instanceof Transition || value instanceof Workflow;
  }

  /** A value as RDF knows it. */
  Object toRdf(Object value) {
    if (value instanceof Integer state) {
      return new RdfResource(indexed.state(state).uri());
    } else if (value instanceof Transition transition) {
      return new RdfResource(transition.uri());
    }
    return value instanceof Workflow workflow ? new RdfResource(workflow.uri()) : value;
  }

  Object fromRdf(Object value) {
    if (!(value instanceof RdfResource resource)) {
      return value;
    }
    Element element = indexed.workflow().element(resource.uri());
    if (element != null) {
      return element instanceof State ? (Object) indexed.number(element.uri()) : element;
    }
    return resource.uri().equals(indexed.workflow().uri()) ? indexed.workflow() : resource;
  }
}
