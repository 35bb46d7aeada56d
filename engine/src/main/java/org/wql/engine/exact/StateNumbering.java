package org.wql.engine.exact;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.ArrayList;
import java.util.List;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ControlThread;

/** Numbers states in the order in which they are met. */
final class StateNumbering {
  private final List<ChainState> chainStates = new ArrayList<>();
  private final ObjectIntHashMap<ChainState> numbers = new ObjectIntHashMap<>();

  /** One more than the number, by step. Spares the top thread of a large model the hashing. */
  private final int[] uncounted;

  StateNumbering(BlockNet net, ControlThread thread) {
    uncounted = new int[thread.block() == null ? net.steps().size() : 0];
  }

  int of(ChainState chainState) {
    boolean direct = uncounted.length > 0 && chainState.counts().isEmpty();
    int number =
        direct ? uncounted[chainState.step().id()] - 1 : numbers.getOrDefault(chainState, -1);
    if (number < 0) {
      number = chainStates.size();
      chainStates.add(chainState);
      if (direct) {
        uncounted[chainState.step().id()] = number + 1;
      } else {
        numbers.put(chainState, number);
      }
    }
    return number;
  }

  int size() {
    return chainStates.size();
  }

  ChainState get(int number) {
    return chainStates.get(number);
  }
}
