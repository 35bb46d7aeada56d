package org.wql.engine.solution;

import java.util.List;
import org.wql.engine.model.Measure;

/**
 * What a query needs.
 *
 * @param measures time, then the costs
 * @param wantsTime false if time is only there to decide races
 * @param spread its percentiles, deviations and chances
 * @param elements whether it has a row per state or transition
 * @param hits whether those rows need the probability of at least one visit
 */
public record Demand(
    List<Measure> measures,
    boolean wantsTime,
    List<Statistic> spread,
    boolean elements,
    boolean hits) {
  /** Only the probability that a run succeeds. */
  public static final Demand SUCCESS =
      new Demand(List.of(Measure.TIME), false, List.of(), false, false);

  /** The position of the measure that a percentile, deviation or chance is about. */
  public int measureOf(Statistic column) {
    return measures.indexOf(column.measure());
  }
}
