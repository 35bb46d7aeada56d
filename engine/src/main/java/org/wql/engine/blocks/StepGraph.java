package org.wql.engine.blocks;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Reachability between steps, under a given notion of what may follow a step. */
public final class StepGraph {
  private final List<BlockStep> steps;
  private final int[] firstLink;
  private final IntArrayList source = new IntArrayList();
  private final IntArrayList nextLink = new IntArrayList();

  public StepGraph(List<BlockStep> steps, Function<BlockStep, List<BlockStep>> successors) {
    this.steps = steps;
    firstLink = new int[steps.size()];
    Arrays.fill(firstLink, -1);
    for (BlockStep step : steps) {
      for (BlockStep successor : successors.apply(step)) {
        nextLink.add(firstLink[successor.id()]);
        firstLink[successor.id()] = source.size();
        source.add(step.id());
      }
    }
  }

  /** What may follow a step in its own thread, and the starts of its regions. */
  static List<BlockStep> withRegions(BlockStep step) {
    return step.block == null
        ? step.successors()
        : Stream.concat(
                step.successors().stream(), step.block.regions.stream().map(ControlThread::entry))
            .toList();
  }

  /** The ids of the wanted steps, and of those from which one can be reached. */
  public BitSet leadingTo(Predicate<BlockStep> wanted) {
    BitSet found = new BitSet(steps.size());
    IntArrayList open = new IntArrayList();
    for (BlockStep step : steps) {
      if (wanted.test(step)) {
        found.set(step.id());
        open.add(step.id());
      }
    }
    for (int i = 0; i < open.size(); i++) {
      for (int link = firstLink[open.get(i)]; link >= 0; link = nextLink.get(link)) {
        if (!found.get(source.get(link))) {
          found.set(source.get(link));
          open.add(source.get(link));
        }
      }
    }
    return found;
  }

  /** For each step, the least sum of sizes on a way to a wanted step; the largest long if none. */
  public long[] distanceTo(Predicate<BlockStep> wanted, ToLongFunction<BlockStep> size) {
    record Reached(long distance, int step) {}
    long[] distance = new long[steps.size()];
    Arrays.fill(distance, Long.MAX_VALUE);
    PriorityQueue<Reached> open = new PriorityQueue<>(Comparator.comparingLong(Reached::distance));
    steps.stream().filter(wanted).forEach(step -> open.add(new Reached(0, step.id())));
    while (!open.isEmpty()) {
      Reached reached = open.remove();
      if (distance[reached.step()] == Long.MAX_VALUE) {
        distance[reached.step()] = reached.distance();
        for (int link = firstLink[reached.step()]; link >= 0; link = nextLink.get(link)) {
          BlockStep before = steps.get(source.get(link));
          open.add(
              new Reached(
                  Math.min(reached.distance() + size.applyAsLong(before), Long.MAX_VALUE / 2),
                  before.id()));
        }
      }
    }
    return distance;
  }

  /** The ids of the steps that can be reached from one, itself included. */
  static BitSet forward(BlockStep start, Function<BlockStep, List<BlockStep>> successors) {
    BitSet found = new BitSet();
    found.set(start.id());
    Deque<BlockStep> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      for (BlockStep successor : successors.apply(open.remove())) {
        if (!found.get(successor.id())) {
          found.set(successor.id());
          open.add(successor);
        }
      }
    }
    return found;
  }
}
