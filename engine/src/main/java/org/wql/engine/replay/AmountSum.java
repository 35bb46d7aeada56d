package org.wql.engine.replay;

import java.util.HashMap;
import java.util.Map;
import org.wql.engine.model.Measure;

/** A running sum of time and costs. */
public final class AmountSum {
  private double seconds;
  private final Map<String, Double> costs = new HashMap<>();

  public void add(long micros, Map<String, Double> more) {
    seconds += SpanAllocation.seconds(micros);
    more.forEach((name, amount) -> costs.merge(name, amount, Double::sum));
  }

  public double of(Measure measure) {
    return measure.isTime() ? seconds : costs.getOrDefault(measure.name(), 0.0);
  }
}
