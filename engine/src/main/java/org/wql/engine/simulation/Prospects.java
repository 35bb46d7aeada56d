package org.wql.engine.simulation;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
    static final Prospect ANY = new Prospect(true, true);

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

  private static final int MOST_SPOTS = 2000;

  private final Net net;
  private final Map<Spot, Prospect> known = new HashMap<>();

  Prospects(Net net) {
    this.net = net;
  }

  Prospect from(Spot start) {
    if (known.size() > MOST_SPOTS) {
      known.clear();
    }
    return known.computeIfAbsent(start, this::search);
  }

  private Prospect search(Spot start) {
    Prospect prospect = Prospect.NONE;
    Set<Spot> seen = new HashSet<>(List.of(start));
    for (Deque<Spot> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      Spot spot = open.remove();
      Step step = spot.step();
      boolean counted = seen.size() <= MOST_SPOTS + net.steps().size();
      if (step.kind() == Step.Kind.END) {
        prospect =
            prospect.or(
                new Prospect(step.way() == Block.COMPLETION, step.way() != Block.COMPLETION));
      } else if (!counted
          || (step.kind() == Step.Kind.PARALLEL && net.passesCountsOn(step.block()))) {
        return byStructure(start.step());
      } else {
        following(spot).filter(seen::add).forEach(open::add);
      }
    }
    return prospect;
  }

  private Stream<Spot> following(Spot spot) {
    if (spot.step().kind() == Step.Kind.PARALLEL) {
      return spot.step().successors().stream().map(way -> net.spot(way, spot.counts()));
    }
    Counts counts = net.counted(spot);
    Moves moves = spot.step().moves(counts);
    return IntStream.range(0, moves.size()).mapToObj(move -> net.spot(moves.step(move), counts));
  }

  /** Whatever the counts are. */
  Prospect byStructure(Step start) {
    BitSet reached = StepGraph.forward(start, Step::successors);
    return reached.stream()
        .mapToObj(net.steps()::get)
        .filter(step -> step.kind() == Step.Kind.END)
        .map(end -> new Prospect(end.way() == Block.COMPLETION, end.way() != Block.COMPLETION))
        .reduce(Prospect.NONE, Prospect::or);
  }
}
