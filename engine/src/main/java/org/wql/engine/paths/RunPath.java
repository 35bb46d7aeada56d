package org.wql.engine.paths;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAmounts;
import org.wql.engine.blocks.ScopeTree;

/** One path: the runs that have the same states and transitions after cutting. */
public final class RunPath {
  /** Hears of each step. A block comes after its regions. */
  interface Listener {
    void step(BlockStep step, long start, double seconds);
  }

  private final BlockNet net;
  private final PartialPath partialPath;
  private final double probability;

  RunPath(BlockNet net, PartialPath partialPath, double probability) {
    this.net = net;
    this.partialPath = partialPath;
    this.probability = probability;
  }

  /** Not divided by the reach. */
  public double probability() {
    return probability;
  }

  RunPath plus(RunPath equivalent) {
    return new RunPath(net, partialPath, probability + equivalent.probability);
  }

  /** The path's time, then its costs. */
  public double[] totals() {
    ElementAmounts amounts = net.amounts();
    double[] totals = new double[amounts.measures().size()];
    totals[0] =
        walk(
            (step, start, seconds) -> {
              for (int measure = 1; measure < totals.length; measure++) {
                totals[measure] += amounts.addedBy(step, measure).mean();
              }
            });
    return totals;
  }

  /** The visits of the top level, each with those inside it. */
  public List<PathVisit> visits() {
    PathVisit.VisitBuilder builder = new PathVisit.VisitBuilder(net);
    walk(builder);
    return builder.topLevel();
  }

  /** The states in the order of their visits, each composite and region before its inside. */
  public IntArrayList states() {
    IntArrayList states = new IntArrayList(2 * partialPath.length());
    addStates(partialPath, states);
    return states;
  }

  private static void addStates(PartialPath thread, IntArrayList states) {
    for (SharedPrefix trace : traces(thread)) {
      for (TreeNode node = trace.from();
          node != null;
          node = node.equals(trace.through()) ? null : node.next) {
        if (node.state != ScopeTree.TOP) {
          states.add(node.state);
        }
      }
      if (trace.block() != null) {
        trace.block().regions().forEach(region -> addStates(region, states));
      }
    }
  }

  /** The stretches of the top level, in order. */
  Deque<SharedPrefix> stretches() {
    return traces(partialPath);
  }

  private static Deque<SharedPrefix> traces(PartialPath thread) {
    Deque<SharedPrefix> traces = new ArrayDeque<>();
    for (SharedPrefix trace = thread.trace(); trace != null; trace = trace.earlier()) {
      traces.push(trace);
    }
    return traces;
  }

  /** Returns the seconds that the path takes. */
  double walk(Listener listener) {
    return walk(partialPath, 0, listener);
  }

  private double walk(PartialPath thread, long origin, Listener listener) {
    long clock = 0;
    double total = 0;
    for (SharedPrefix trace : traces(thread)) {
      for (TreeNode node = trace.from();
          node.kind != TreeNode.NodeKind.FRONTIER;
          node = Objects.requireNonNull(node.next)) {
        BlockStep step = node.point.step();
        long ticks = node.ticks;
        double seconds =
            step.isOffClock() || ticks == step.ticks()
                ? step.time().mean()
                : net.ticks().value((double) ticks);
        if (step.kind() == BlockStep.StepKind.STUCK) {
          seconds = net.ticks().value((double) ticks);
        } else if (node.kind == TreeNode.NodeKind.BLOCK) {
          PartialPath block = Objects.requireNonNull(trace.block());
          ticks = step.isOffClock() ? 0 : block.ticks();
          for (PartialPath region : block.regions()) {
            seconds = Math.max(seconds, walk(region, origin + clock, listener));
          }
        }
        listener.step(step, origin + clock, seconds);
        clock += node.racingTicks(ticks);
        total += step.isOffClock() && step.kind() != BlockStep.StepKind.STUCK ? 0 : seconds;
        if (node.equals(trace.through())) {
          break;
        }
      }
    }
    return total;
  }
}
