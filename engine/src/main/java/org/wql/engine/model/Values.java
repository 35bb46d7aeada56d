package org.wql.engine.model;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** The time and the costs that a state or transition carries. Absent differs from 0. */
public record Values(@Nullable Value time, Map<String, Value> costs) {
  public static final Values NONE = new Values(null, Map.of());

  public Values {
    if (time != null) {
      requireTime(time);
    }
    costs = costs.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(costs));
  }

  /** Refuses a value that can be negative. A normal one is conditioned on not being so. */
  public static void requireTime(Value time) {
    if (time instanceof Value.Mixture mixture) {
      mixture.parts().forEach(part -> requireTime(part.value()));
    } else if (time instanceof Value.Scaled scaled
        && scaled.factor() >= 0
        && scaled.offset() >= 0) {
      requireTime(scaled.value());
    } else if (time instanceof Value.Truncated truncated && truncated.min() < 0) {
      requireTime(truncated.value());
    } else if (time instanceof Value.Normal normal ? normal.mean() < 0 : time.lowest() < 0) {
      throw new WqlException(ErrorCode.VALUE, "A time may not be negative.");
    }
  }

  public @Nullable Value get(Measure measure) {
    return measure.isTime() ? time : costs.get(measure.name());
  }

  /** These values with one of them set, or removed if it is null. */
  public Values with(Measure measure, @Nullable Value value) {
    if (measure.isTime()) {
      return new Values(value, costs);
    }
    Map<String, Value> changed = new HashMap<>(costs);
    changed.compute(measure.name(), (name, old) -> value);
    return new Values(time, changed);
  }
}
