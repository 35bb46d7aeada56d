package org.wql.engine.analysis;

import java.util.List;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;

/** An input that SENSITIVITY moves down and up. */
public interface MovableInput {
  /** As a fact would write it. */
  String name();

  double mean();

  /** The scenario with this input changed by a share of itself, which is negative for less. */
  Scenario movedIn(Scenario scenario, double share);

  /** What its row draws. */
  default List<Trail> drawing(Workflow workflow) {
    return List.of();
  }
}
