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

/**
 * Tells a run that is merely long from one that can no longer end, by a search from its state whose
 * cost is a small share of the run so far. Where the search gives up, the run counts as able to
 * end.
 */
final class TerminationCheck {
  /** What may still come of a thread. */
  record PossibleEndings(boolean completion, boolean exit) {
    static final PossibleEndings NONE = new PossibleEndings(false, false);

    static PossibleEndings of(BlockStep end) {
      return new PossibleEndings(
          end.way() == ParallelBlock.COMPLETION, end.way() != ParallelBlock.COMPLETION);
    }

    boolean ends() {
      return completion || exit;
    }

    PossibleEndings or(PossibleEndings other) {
      return new PossibleEndings(completion || other.completion, exit || other.exit);
    }

    /** Of two regions together. */
    PossibleEndings beside(PossibleEndings other) {
      return new PossibleEndings(completion && other.completion, exit || other.exit);
    }
  }

  /** Looking ahead may take this share of the steps that the run has taken, and no more. */
  private static final int STEPS_PER_CHAIN_STATE = 32;

  private static final int MOST_CHAIN_STATES = 100_000;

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
  PossibleEndings byStructure(BlockStep start) {
    return new PossibleEndings(completing.get(start.id()), exiting.get(start.id()));
  }

  /** With the counts, which may have closed a way for good. */
  PossibleEndings from(ChainState start, long stepsSoFar) {
    PossibleEndings possible = byStructure(start.step());
    if (net.counterCount() == 0) {
      return possible;
    }
    PossibleEndings found = PossibleEndings.NONE;
    Set<ChainState> seen = new HashSet<>(List.of(start));
    for (Deque<ChainState> open = new ArrayDeque<>(seen);
        !open.isEmpty() && !found.equals(possible); ) {
      ChainState chainState = open.pop();
      BlockStep step = chainState.step();
      if (step.kind() == BlockStep.StepKind.END) {
        found = found.or(PossibleEndings.of(step));
      } else if (seen.size() > Math.min(MOST_CHAIN_STATES, stepsSoFar / STEPS_PER_CHAIN_STATE)) {
        return possible;
      } else if (step.kind() == BlockStep.StepKind.PARALLEL && net.passesCountsOn(step.block())) {
        found = found.or(byStructure(step));
      } else {
        following(chainState).filter(seen::add).forEach(open::push);
      }
    }
    return found;
  }

  private Stream<ChainState> following(ChainState chainState) {
    if (chainState.step().kind() == BlockStep.StepKind.PARALLEL) {
      return chainState.step().successors().stream()
          .map(way -> net.chainState(way, chainState.counts()));
    }
    VisitCounts counts = net.counted(chainState);
    Successors moves = chainState.step().moves(counts);
    return IntStream.range(0, moves.size())
        .mapToObj(move -> net.chainState(moves.step(move), counts));
  }
}
