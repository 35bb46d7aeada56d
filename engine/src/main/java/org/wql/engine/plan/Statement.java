package org.wql.engine.plan;

import java.util.Map;

/** One statement of a script. */
public interface Statement {
  /** Whether it changes what is stored. */
  default boolean writes() {
    return false;
  }

  /** Its OPTIONS clause, which overrides the caller's config. */
  default Map<String, Object> options() {
    return Map.of();
  }
}
