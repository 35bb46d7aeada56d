package org.wql.engine.plan;

import org.wql.engine.base.SourcePosition;

/** How a statement names a workflow, a state or a transition. */
public record Ref(RefKind kind, String text, SourcePosition place) {
  /** {@code LOCAL} is {@code <:x>} where no CONTEXT holds: the one URI with that local name. */
  public enum RefKind {
    NAME,
    URI,
    LOCAL
  }

  public static Ref name(String name) {
    return new Ref(RefKind.NAME, name, SourcePosition.NONE);
  }

  /** As a message repeats it. */
  public String shown() {
    return switch (kind) {
      case NAME -> '"' + text + '"';
      case URI -> "<" + text + ">";
      case LOCAL -> "<:" + text + ">";
    };
  }
}
