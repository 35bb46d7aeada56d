package org.wql.engine.events;

import java.util.Arrays;
import java.util.function.Function;
import org.wql.engine.model.Need;

/** One alternative of a need, in terms of a simulation's pools. */
final class ResourceSet {
  final Need.Alternative alternative;
  final ResourcePool[] pools;
  final int[] units;
  final int allUnits;

  ResourceSet(Need.Alternative alternative, Function<String, ResourcePool> named) {
    this.alternative = alternative;
    pools =
        alternative.claims().stream()
            .map(claim -> named.apply(claim.resource()))
            .toArray(ResourcePool[]::new);
    units = alternative.claims().stream().mapToInt(Need.Claim::units).toArray();
    allUnits = Arrays.stream(units).sum();
  }

  boolean isFree() {
    for (int i = 0; i < pools.length; i++) {
      if (pools[i].idleUnits() < units[i]) {
        return false;
      }
    }
    return true;
  }

  /** Since when the longest idle of its units has been idle. It must be free. */
  double idleSince() {
    double since = Double.POSITIVE_INFINITY;
    for (ResourcePool pool : pools) {
      since = Math.min(since, pool.idleSince());
    }
    return since;
  }
}
