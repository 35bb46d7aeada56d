package org.wql.engine.mining;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.replay.SpanAllocation;

/** The times and costs seen on the visits of one state or transition. */
final class ObservedAmounts {
  private final DoubleArrayList times = new DoubleArrayList();
  private final Map<String, DoubleArrayList> costs = new HashMap<>();

  void add(long micros, Map<String, Double> visitCosts) {
    times.add(SpanAllocation.seconds(micros));
    if (!visitCosts.isEmpty()) {
      visitCosts.forEach(
          (name, amount) -> costs.computeIfAbsent(name, key -> new DoubleArrayList()).add(amount));
    }
  }

  int visits() {
    return times.size();
  }

  /** One value for each visit. A visit without the cost had none of it. */
  double[] of(Measure measure) {
    DoubleArrayList seen = measure.isTime() ? times : costs.get(measure.name());
    return Arrays.copyOf(seen == null ? new double[0] : seen.toArray(), visits());
  }

  Values values() {
    Map<String, Value> observed = new HashMap<>();
    costs.keySet().forEach(name -> observed.put(name, observed(of(new Measure(name)))));
    return new Values(observed(of(Measure.TIME)), observed);
  }

  /** Values that are all alike are kept once. There is at least one. */
  static Value observed(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == values[0])
        ? new Value.Observed(values[0])
        : new Value.Observed(values);
  }
}
