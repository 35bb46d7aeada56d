package org.wql.engine.simulation;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.compile.Block;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Moves;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.compile.StepGraph;

/** Tells a run that is merely long from one that can no longer end. It errs towards hope. */
final class Prospects {
  /** What may still come of a strand. */
  record Prospect(boolean completion, boolean exit) {
    static final Prospect NONE = new Prospect(false, false);

    static Prospect of(Step end) {
      return new Prospect(end.way() == Block.COMPLETION, end.way() != Block.COMPLETION);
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

  private final Net net;
  private final BitSet completing;
  private final BitSet exiting;

  Prospects(Net net) {
    this.net = net;
    StepGraph graph = new StepGraph(net.steps(), Step::successors);
    completing =
        graph.leadingTo(step -> step.kind() == Step.Kind.END && step.way() == Block.COMPLETION);
    exiting =
        graph.leadingTo(step -> step.kind() == Step.Kind.END && step.way() != Block.COMPLETION);
  }

  /** Whatever the counts are. */
  Prospect byStructure(Step start) {
    return new Prospect(completing.get(start.id()), exiting.get(start.id()));
  }

  /** With the counts, which may have closed a way for good. */
  Prospect from(Spot start, long stepsSoFar) {
    Prospect possible = byStructure(start.step());
    if (net.counterCount() == 0) {
      return possible;
    }
    Prospect found = Prospect.NONE;
    Set<Spot> seen = new HashSet<>(List.of(start));
    for (Deque<Spot> open = new ArrayDeque<>(seen); !open.isEmpty() && !found.equals(possible); ) {
      Spot spot = open.pop();
      Step step = spot.step();
      if (step.kind() == Step.Kind.END) {
        found = found.or(Prospect.of(step));
      } else if (seen.size() > Math.min(MOST_SPOTS, stepsSoFar / STEPS_PER_SPOT)) {
        return possible;
      } else if (step.kind() == Step.Kind.PARALLEL && net.passesCountsOn(step.block())) {
        found = found.or(byStructure(step));
      } else {
        following(spot).filter(seen::add).forEach(open::push);
      }
    }
    return found;
  }

  private Stream<Spot> following(Spot spot) {
    if (spot.step().kind() == Step.Kind.PARALLEL) {
      return spot.step().successors().stream().map(way -> net.spot(way, spot.counts()));
    }
    Counts counts = net.counted(spot);
    Moves moves = spot.step().moves(counts);
    return IntStream.range(0, moves.size()).mapToObj(move -> net.spot(moves.step(move), counts));
  }
}
