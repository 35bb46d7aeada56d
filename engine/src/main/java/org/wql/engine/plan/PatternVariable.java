package org.wql.engine.plan;

/**
 * What a pattern binds: one of the user's variables, or one quoted name or URI.
 *
 * @param name with its {@code @}; a number for a quoted name or URI
 */
public record PatternVariable(String name, Sort sort) {
  /** A {@code NODE} is a state, or whatever RDF relates. */
  public enum Sort {
    NODE,
    TRANSITION,
    PATH
  }

  /** Only the user's variables must differ from each other. */
  public boolean isNamed() {
    return name.startsWith("@");
  }
}
