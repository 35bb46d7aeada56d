package org.wql.engine.events;

import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a run draws and counts when it passes a node or an arc.
 *
 * @param element its position among the stored states and transitions; -1 if it is hidden
 * @param counter the position of its count of visits; -1 if that does not matter
 * @param time draws its time in ticks; null if it has none
 * @param costs draws each cost; null for one that it lacks
 * @param rest draws its time if it is under way when the run starts; null if that changes nothing
 * @param keptWithScope whether it is a region or a region's initial state, which a cut keeps
 * @param affectsTotals false if passing it takes no time, costs nothing and changes no later choice
 */
record VisitSampler(
    int element,
    int counter,
    @Nullable DoubleSupplier time,
    List<@Nullable DoubleSupplier> costs,
    @Nullable DoubleSupplier rest,
    boolean keptWithScope,
    boolean affectsTotals) {
  /** This step as one that is over: it only counts as a visit for the next choice. */
  VisitSampler past() {
    return new VisitSampler(
        -1, counter, null, Collections.nCopies(costs.size(), null), null, false, true);
  }

  @Nullable DoubleSupplier time(boolean startsWithRun) {
    return startsWithRun && rest != null ? rest : time;
  }
}
