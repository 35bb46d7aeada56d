package org.wql.engine.plan;

/** One statement of a script. */
public interface Statement {
  /** Whether it changes what is stored. */
  default boolean writes() {
    return false;
  }
}
