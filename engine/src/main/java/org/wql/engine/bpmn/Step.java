package org.wql.engine.bpmn;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a run needs to know of a node or way.
 *
 * @param element its position among the stored states and transitions; -1 if it is hidden
 * @param counter the position of its count of visits; -1 if that does not matter
 * @param amounts draws its time, in ticks, and each cost; null for a value that it lacks
 */
record Step(int element, int counter, List<@Nullable DoubleSupplier> amounts) {
  boolean has(int measure) {
    return amounts.get(measure) != null;
  }

  double draw(int measure) {
    DoubleSupplier amount = amounts.get(measure);
    return amount == null ? 0 : amount.getAsDouble();
  }
}
