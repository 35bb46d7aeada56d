package org.wql.engine.simulation;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.StepGraph;
import org.wql.engine.blocks.Successors;
import org.wql.engine.blocks.VisitCounts;

/** Tells a run that is merely long from one that can no longer end. It errs towards hope. */
final class TerminationCheck {
  /** What may still come of a strand. */
  record Prospect(boolean completion, boolean exit) {
    static final Prospect NONE = new Prospect(false, false);

    static Prospect of(BlockStep end) {
      return new Prospect(
          end.way() == ParallelBlock.COMPLETION, end.way() != ParallelBlock.COMPLETION);
    }

    boolean ends() {
      return completion || exit;
    }

    Prospect or(Prospect other) {
      return new Prospect(completion || other.completion, exit || other.exit);
    }

    /** Of two regions together. */
    Prospect beside(Prospect other) {
      return new Prospect(completion && other.completion, exit || other.exit);
    }
  }

  /** Looking ahead may take this share of the steps that the run has taken, and no more. */
  private static final int STEPS_PER_SPOT = 32;

  private static final int MOST_SPOTS = 100_000;

  private final BlockNet net;
  private final BitSet completing;
  private final BitSet exiting;

  TerminationCheck(BlockNet net) {
    this.net = net;
    StepGraph graph = new StepGraph(net.steps(), BlockStep::successors);
    completing =
        graph.leadingTo(
            step ->
                step.kind() == BlockStep.StepKind.END && step.way() == ParallelBlock.COMPLETION);
    exiting =
        graph.leadingTo(
            step ->
                step.kind() == BlockStep.StepKind.END && step.way() != ParallelBlock.COMPLETION);
  }

  /** Whatever the counts are. */
  Prospect byStructure(BlockStep start) {
    return new Prospect(completing.get(start.id()), exiting.get(start.id()));
  }

  /** With the counts, which may have closed a way for good. */
  Prospect from(ChainState start, long stepsSoFar) {
    Prospect possible = byStructure(start.step());
    if (net.counterCount() == 0) {
      return possible;
    }
    Prospect found = Prospect.NONE;
    Set<ChainState> seen = new HashSet<>(List.of(start));
    for (Deque<ChainState> open = new ArrayDeque<>(seen);
        !open.isEmpty() && !found.equals(possible); ) {
      ChainState spot = open.pop();
      BlockStep step = spot.step();
      if (step.kind() == BlockStep.StepKind.END) {
        found = found.or(Prospect.of(step));
      } else if (seen.size() > Math.min(MOST_SPOTS, stepsSoFar / STEPS_PER_SPOT)) {
        return possible;
      } else if (step.kind() == BlockStep.StepKind.PARALLEL && net.passesCountsOn(step.block())) {
        found = found.or(byStructure(step));
      } else {
        following(spot).filter(seen::add).forEach(open::push);
      }
    }
    return found;
  }

  private Stream<ChainState> following(ChainState spot) {
    if (spot.step().kind() == BlockStep.StepKind.PARALLEL) {
      return spot.step().successors().stream().map(way -> net.spot(way, spot.counts()));
    }
    VisitCounts counts = net.counted(spot);
    Successors moves = spot.step().moves(counts);
    return IntStream.range(0, moves.size()).mapToObj(move -> net.spot(moves.step(move), counts));
  }
}
