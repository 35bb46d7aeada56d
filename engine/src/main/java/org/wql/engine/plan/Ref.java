package org.wql.engine.plan;

import org.wql.engine.error.Place;

/** How a statement names a workflow, a state or a transition. */
public record Ref(Kind kind, String text, Place place) {
  /** {@code LOCAL} is {@code <:x>} where no CONTEXT holds: the one URI with that local name. */
  public enum Kind {
    NAME,
    URI,
    LOCAL
  }

  public static Ref name(String name) {
    return new Ref(Kind.NAME, name, Place.NONE);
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
