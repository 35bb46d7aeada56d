package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ControlThread;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.StepGraph;
import org.wql.engine.blocks.Successors;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.exact.HiddenRuns;
import org.wql.engine.model.ElementIndex;

/** The rankings of one net's strands and blocks, each made once and shared by all that need it. */
final class RankedPathsCache {
  private record Goal(ControlThread strand, int way) {}

  private record RankingKey(ChainState spot, int way, long ticks) {}

  private final BlockNet net;
  private final ElementAccumulator tally;
  private final int maxLength;
  private final WorkBudget effort;
  private final HiddenRuns ties;
  private final RankedPaths nothing;
  private final Map<Goal, ShortestPathTree> terrains = new HashMap<>();
  private final Map<RankingKey, RankedPaths> strands = new HashMap<>();
  private final Map<RankingKey, RankedPaths> blocks = new HashMap<>();
  private final Map<RankingKey, RankedPaths> losers = new HashMap<>();
  private long @Nullable [] fewestTicks;
  private long @Nullable [] fewestStates;

  RankedPathsCache(BlockNet net, int maxLength, WorkBudget effort, HiddenRuns ties) {
    this.net = net;
    this.maxLength = maxLength;
    this.effort = effort;
    this.ties = ties;
    tally = ElementAccumulator.of(net);
    nothing = new RankedPaths(effort);
    nothing.offer(PartialPath.NOTHING);
  }

  BlockNet net() {
    return net;
  }

  int maxLength() {
    return maxLength;
  }

  WorkBudget effort() {
    return effort;
  }

  boolean isShown(BlockStep step) {
    return tally.stored(step.element()) != ElementIndex.NONE;
  }

  /** No way from a step to an end of its strand is quicker. */
  long fewestTicks(BlockStep from) {
    if (fewestTicks == null) {
      fewestTicks = leastToEnd(BlockStep::ticks);
    }
    return fewestTicks[from.id()];
  }

  long fewestStates(BlockStep from) {
    if (fewestStates == null) {
      fewestStates =
          leastToEnd(step -> step.kind() == BlockStep.StepKind.STATE && isShown(step) ? 1 : 0);
    }
    return fewestStates[from.id()];
  }

  private long[] leastToEnd(ToLongFunction<BlockStep> size) {
    return new StepGraph(net.steps(), BlockStep::successors)
        .distanceTo(step -> step.kind() == BlockStep.StepKind.END, size);
  }

  /** A lookup whose value may take other lookups to make. */
  private static RankedPaths known(
      Map<RankingKey, RankedPaths> known, RankingKey key, Supplier<RankedPaths> make) {
    RankedPaths ranking = known.get(key);
    if (ranking == null) {
      ranking = make.get();
      known.put(key, ranking);
    }
    return ranking;
  }

  /**
   * The runs of a strand that end by a way before a deadline, or that a cut at that time leaves.
   */
  RankedPaths strand(ChainState start, int way, long ticks) {
    return known(
        strands,
        new RankingKey(start, way, ticks),
        () -> {
          ShortestPathTree terrain =
              terrains.computeIfAbsent(
                  new Goal(start.step().strand(), way), goal -> new ShortestPathTree(this, way));
          return terrain.isCut()
              ? new BestFirstSearch(
                      this, terrain, new SearchState(start, ticks, true), HiddenRuns.NEVER)
                  .ranking()
              : new BestFirstSearch(this, terrain, new SearchState(start, 0, false), ticks)
                  .ranking();
        });
  }

  private List<ChainState> entries(ChainState block) {
    return block.step().block().regions().stream()
        .map(region -> net.entry(region, block.counts()))
        .toList();
  }

  /** The runs of a block that end by a way before a deadline. */
  RankedPaths block(ChainState block, int way, long deadline) {
    return known(
        blocks,
        new RankingKey(new ChainState(block.step(), net.inside(block)), way, deadline),
        () ->
            way == ParallelBlock.COMPLETION
                ? product(
                    entries(block).stream().map(entry -> strand(entry, way, deadline)).toList())
                : exits(block, way, deadline));
  }

  /** The runs of a block that have not ended before a cut from outside. */
  RankedPaths running(ChainState block, long ticks) {
    return known(
        blocks,
        new RankingKey(
            new ChainState(block.step(), net.inside(block)), ShortestPathTree.CUT, ticks),
        () -> {
          RankedPaths running = new RankedPaths(effort);
          running.follow(
              product(
                  entries(block).stream()
                      .map(entry -> strand(entry, ShortestPathTree.CUT, ticks))
                      .toList()),
              0,
              piece -> {
                if (piece.fates().keySet().stream()
                    .anyMatch(fate -> fate.way() != PreemptionOutcome.DONE)) {
                  running.offer(piece);
                }
              });
          return running;
        });
  }

  private RankedPaths exits(ChainState block, int way, long deadline) {
    List<ChainState> entries = entries(block);
    RankedPaths exits = new RankedPaths(effort);
    for (int region = entries.size() - 1; region >= 0; region--) {
      int winner = region;
      long inTime = deadline;
      for (int other = 0; other < entries.size(); other++) {
        long latest =
            other == winner || !entries.get(other).step().strand().mayExit()
                ? HiddenRuns.NEVER
                : ties.latestExit(entries.get(other));
        inTime =
            Math.min(inTime, latest == HiddenRuns.NEVER || other < winner ? latest : latest + 1);
      }
      exits.follow(
          strand(entries.get(winner), way, inTime),
          0,
          exit ->
              exits.follow(
                  losers(block, winner, exit.ticks()),
                  exit.cost(),
                  cut -> offer(exits, cut.with(winner, exit))));
    }
    return exits;
  }

  /** What an exit at the given time leaves of all other regions, where none beats it. */
  private RankedPaths losers(ChainState block, int winner, long ticks) {
    return known(
        losers,
        new RankingKey(new ChainState(block.step(), net.inside(block)), winner, ticks),
        () -> {
          List<ChainState> entries = entries(block);
          List<RankedPaths> cuts = new ArrayList<>();
          for (int other = 0; other < entries.size(); other++) {
            if (other != winner) {
              RankedPaths cut = strand(entries.get(other), ShortestPathTree.CUT, ticks);
              cuts.add(
                  other < winner && entries.get(other).step().strand().mayExit()
                      ? withoutTie(cut)
                      : cut);
            }
          }
          return product(cuts);
        });
  }

  private RankedPaths withoutTie(RankedPaths cut) {
    RankedPaths beaten = new RankedPaths(effort);
    beaten.follow(
        cut,
        0,
        piece -> {
          double share =
              piece.fates().entrySet().stream()
                  .filter(each -> !each.getKey().exits())
                  .mapToDouble(Map.Entry::getValue)
                  .sum();
          if (share > 0) {
            beaten.offer(piece.scaled(share));
          }
        });
    return beaten;
  }

  /** Every combination of one piece from each ranking. */
  private RankedPaths product(List<RankedPaths> regions) {
    RankedPaths product = nothing;
    for (RankedPaths region : regions) {
      RankedPaths longer = new RankedPaths(effort);
      if (region.bound(0) != RankedPaths.NONE) {
        // Without the region's best cost, every earlier combination would look as good as the
        // first.
        region.seek(0, ShortestPathTree.PREVIEW_WORK);
      }
      if (region.bound(0) != RankedPaths.NONE) {
        longer.follow(
            product,
            region.bound(0),
            sofar ->
                longer.follow(
                    region,
                    sofar.cost(),
                    piece -> offer(longer, sofar.with(sofar.regions().size(), piece))));
      }
      product = longer;
    }
    return product;
  }

  private void offer(RankedPaths ranking, PartialPath piece) {
    if (piece.length() <= maxLength) {
      ranking.offer(piece);
    }
  }

  /** The counts that a piece passes on if this is its last step. */
  VisitCounts kept(ChainState last) {
    return last.step().strand().outliving(net.counted(last));
  }

  Map<PreemptionOutcome, Double> fatesOfStep(SearchState last, boolean isCut) {
    BlockStep step = last.step();
    if (!isCut) {
      return Map.of();
    }
    VisitCounts kept = kept(last.spot());
    if (step.kind() == BlockStep.StepKind.END) {
      return Map.of(PreemptionOutcome.done(kept), 1.0);
    } else if (step.kind() == BlockStep.StepKind.STUCK || step.ticks() > last.left()) {
      return Map.of(PreemptionOutcome.running(kept), 1.0);
    }
    Map<PreemptionOutcome, Double> fates = new LinkedHashMap<>();
    VisitCounts counts = net.counted(last.spot());
    Successors moves = step.moves(counts);
    for (int move = 0; move < moves.size(); move++) {
      add(ties.from(net.spot(moves.step(move), counts), kept), moves.probability(move), fates);
    }
    return fates;
  }

  Map<PreemptionOutcome, Double> fatesOfBlock(ChainState block, PartialPath running) {
    VisitCounts kept = block.step().strand().outliving(net.replaceInside(block, running.counts()));
    Map<PreemptionOutcome, Double> fates = new LinkedHashMap<>();
    running
        .fates()
        .forEach(
            (inner, chance) ->
                add(
                    inner.way() == PreemptionOutcome.RUNNING
                        ? Map.of(PreemptionOutcome.running(kept), 1.0)
                        : ties.from(
                            net.after(block, new ExitOutcome(inner.way(), inner.after())), kept),
                    chance,
                    fates));
    return fates;
  }

  private static void add(
      Map<PreemptionOutcome, Double> some, double share, Map<PreemptionOutcome, Double> all) {
    some.forEach((fate, chance) -> all.merge(fate, share * chance, Double::sum));
  }
}
