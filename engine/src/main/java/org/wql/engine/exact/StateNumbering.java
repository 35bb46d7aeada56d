package org.wql.engine.exact;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.ArrayList;
import java.util.List;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ControlThread;

/** Numbers spots in the order in which they are met. */
final class StateNumbering {
  private final List<ChainState> spots = new ArrayList<>();
  private final ObjectIntHashMap<ChainState> numbers = new ObjectIntHashMap<>();

  /** One more than the number, by step. Spares the top strand of a large model the hashing. */
  private final int[] uncounted;

  StateNumbering(BlockNet net, ControlThread strand) {
    uncounted = new int[strand.block() == null ? net.steps().size() : 0];
  }

  int of(ChainState spot) {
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

  ChainState get(int number) {
    return spots.get(number);
  }
}
