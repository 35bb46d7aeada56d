package org.wql.engine.plan;

import java.util.List;
import java.util.Map;
import org.wql.engine.base.Comparison;

/** A statement about cases that arrive and compete for resources. */
public sealed interface LoadQuery extends Statement {
  Question question();

  Horizon horizon();

  @Override
  default Map<String, Object> options() {
    return question().options();
  }

  /** What one row stands for. */
  enum Grouping {
    TOTAL,
    STATE,
    RESOURCE,
    STREAM,
    HOUR,
    RESOURCE_AND_HOUR
  }

  /** {@code ESTIMATE … UNDER LOAD}, or its {@code EXPLAIN}. */
  record LoadEstimate(
      Selection selection,
      Grouping grouping,
      Question question,
      List<Estimate.NamedScenario> scenarios,
      Horizon horizon,
      boolean explain)
      implements LoadQuery {}

  record LoadSensitivity(Sensitivity plan, Horizon horizon) implements LoadQuery {
    @Override
    public Question question() {
      return plan.question();
    }
  }

  /** {@code SIZE}. */
  record Sizing(List<Ref> resources, Question question, Horizon horizon, List<Target> targets)
      implements LoadQuery {}

  /**
   * One condition after {@code SO THAT}.
   *
   * @param name the value as it was written
   * @param perResource whether it must hold for each resource that is sized
   */
  record Target(
      String name, Expression value, Comparison comparison, double bound, boolean perResource) {}

  /** {@code SIMULATE}. */
  record SimulatedLog(Question question, Horizon horizon) implements LoadQuery {}
}
