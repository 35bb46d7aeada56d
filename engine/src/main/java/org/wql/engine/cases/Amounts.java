package org.wql.engine.cases;

import java.util.HashMap;
import java.util.Map;
import org.wql.engine.model.Measure;

/** A running sum of time and costs. */
final class Amounts {
  private double seconds;
  private final Map<String, Double> costs = new HashMap<>();

  void add(long micros, Map<String, Double> more) {
    seconds += Pace.seconds(micros);
    more.forEach((name, amount) -> costs.merge(name, amount, Double::sum));
  }

  double of(Measure measure) {
    return measure.isTime() ? seconds : costs.getOrDefault(measure.name(), 0.0);
  }
}
