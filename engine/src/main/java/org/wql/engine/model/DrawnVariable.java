package org.wql.engine.model;

import java.util.List;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** A variable that each arriving case draws for itself, unless its stream or the query sets it. */
public record DrawnVariable(String name, List<WeightedValue> chances) {
  /** A Double, a String or a Boolean, and its weight among the others. */
  public record WeightedValue(Object value, double weight) {}

  public DrawnVariable {
    chances = List.copyOf(chances);
    if (chances.stream().noneMatch(each -> each.weight() > 0)
        || chances.stream()
            .anyMatch(each -> each.weight() < 0 || !Double.isFinite(each.weight()))) {
      throw new WqlException(
          ErrorCode.VALUE, "The odds of \"%s\" must be 0 or more, and not all 0.".formatted(name));
    }
  }
}
