package org.wql.engine.patterns;

import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * The values of a pattern's variables in one workflow. A value is the Integer of one of its states,
 * one of its transitions, the workflow itself, a {@link Walk}, a {@link Resource} or a literal.
 */
final class Match {
  private final Shape shape;
  private final Object[] values;

  Match(Shape shape, int slots) {
    this(shape, new Object[slots]);
  }

  private Match(Shape shape, Object[] values) {
    this.shape = shape;
    this.values = values;
  }

  Match copy() {
    return new Match(shape, values.clone());
  }

  /** About how much memory a copy holds. */
  long bytes() {
    long bytes = 8L * values.length;
    for (Object value : values) {
      bytes += value instanceof Walk walk ? 8L * walk.states().size() : 0;
    }
    return bytes;
  }

  Shape shape() {
    return shape;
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
      return new Resource(shape.state(state).uri());
    } else if (value instanceof Transition transition) {
      return new Resource(transition.uri());
    }
    return value instanceof Workflow workflow ? new Resource(workflow.uri()) : value;
  }

  Object fromRdf(Object value) {
    if (!(value instanceof Resource resource)) {
      return value;
    }
    Element element = shape.workflow().element(resource.uri());
    if (element != null) {
      return element instanceof State ? (Object) shape.number(element.uri()) : element;
    }
    return resource.uri().equals(shape.workflow().uri()) ? shape.workflow() : resource;
  }
}
