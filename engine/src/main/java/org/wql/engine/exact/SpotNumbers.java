package org.wql.engine.exact;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.ArrayList;
import java.util.List;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Strand;

/** Numbers spots in the order in which they are met. */
final class SpotNumbers {
  private final List<Spot> spots = new ArrayList<>();
  private final ObjectIntHashMap<Spot> numbers = new ObjectIntHashMap<>();

  /** One more than the number, by step. Spares the top strand of a large model the hashing. */
  private final int[] uncounted;

  SpotNumbers(Net net, Strand strand) {
    uncounted = new int[strand.block() == null ? net.steps().size() : 0];
  }

  int of(Spot spot) {
    boolean direct = uncounted.length > 0 && spot.counts().isEmpty();
    int number = direct ? uncounted[spot.step().id()] - 1 : numbers.getOrDefault(spot, -1);
    if (number < 0) {
      number = spots.size();
      spots.add(spot);
      if (direct) {
        uncounted[spot.step().id()] = number + 1;
      } else {
        numbers.put(spot, number);
      }
    }
    return number;
  }

  int size() {
    return spots.size();
  }

  Spot get(int number) {
    return spots.get(number);
  }
}
