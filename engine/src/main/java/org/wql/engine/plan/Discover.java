package org.wql.engine.plan;

import java.util.Map;

/**
 * {@code DISCOVER}.
 *
 * @param source the workflow whose records are read, and which of them
 * @param holdout the share of the latest cases on which a second model is tried; 0 for none
 */
public record Discover(Ref target, Question source, double holdout, boolean keepsStructure)
    implements Statement {
  @Override
  public boolean writes() {
    return true;
  }

  @Override
  public Map<String, Object> options() {
    return source.options();
  }
}
