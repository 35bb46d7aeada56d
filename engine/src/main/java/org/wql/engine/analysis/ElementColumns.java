package org.wql.engine.analysis;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;

/** The columns that say which state or transition a row is about. */
public final class ElementColumns {
  private ElementColumns() {}

  /** Null for any other column. */
  public static @Nullable Object of(Expression leaf, Workflow workflow, Element element) {
    if (!(leaf instanceof Expression.Field field)) {
      return null;
    } else if (element instanceof Transition transition) {
      String source = workflow.state(transition.source()).label();
      String target = workflow.state(transition.target()).label();
      return switch (field) {
        case EDGE -> Objects.requireNonNullElse(transition.name(), source + " -> " + target);
        case EDGE_URI -> transition.uri();
        case EDGE_SOURCE -> source;
        case EDGE_TARGET -> target;
        default -> null;
      };
    }
    State state = (State) element;
    return switch (field) {
      case NODE, NODE_NAME -> state.label();
      case NODE_URI -> state.uri();
      case NODE_COMPACT -> PathText.token(state);
      case NODE_TYPE -> state.type().label();
      case NODE_PARENT -> state.parent() == null ? null : workflow.state(state.parent()).label();
      default -> null;
    };
  }
}
