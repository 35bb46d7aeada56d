package org.wql.engine.net;

import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a run needs to know of a node or way.
 *
 * @param element its position among the stored states and transitions; -1 if it is hidden
 * @param counter the position of its count of visits; -1 if that does not matter
 * @param amounts draws its time, in ticks, and each cost; null for a value that it lacks
 * @param rest draws its time if it is under way when the run starts; null if that changes nothing
 */
public record NetElement(
    int element,
    int counter,
    List<@Nullable DoubleSupplier> amounts,
    @Nullable DoubleSupplier rest) {
  /** This step as one that is over: it only counts as a visit for the next choice. */
  public NetElement past() {
    return new NetElement(-1, counter, Collections.nCopies(amounts.size(), null), null);
  }

  public double drawTime(boolean startsWithRun) {
    return startsWithRun && rest != null ? rest.getAsDouble() : draw(0);
  }

  public boolean has(int measure) {
    return amounts.get(measure) != null;
  }

  public double draw(int measure) {
    DoubleSupplier amount = amounts.get(measure);
    return amount == null ? 0 : amount.getAsDouble();
  }
}
