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

/**
 * The ranked paths of one net's threads and blocks, each list made once and shared by all that need
 * it. A block's list is the lazy product of its regions' lists (Huang and Chiang, 2005).
 */
final class RankedPathsCache {
  private record Goal(ControlThread thread, int way) {}

  private record RankingKey(ChainState chainState, int way, long ticks) {}

  private final BlockNet net;
  private final ElementAccumulator tally;
  private final int maxLength;
  private final WorkBudget budget;
  private final HiddenRuns ties;
  private final RankedPaths nothing;
  private final Map<Goal, ShortestPathTree> trees = new HashMap<>();
  private final Map<RankingKey, RankedPaths> threads = new HashMap<>();
  private final Map<RankingKey, RankedPaths> blocks = new HashMap<>();
  private final Map<RankingKey, RankedPaths> losers = new HashMap<>();
  private long @Nullable [] fewestTicks;
  private long @Nullable [] fewestStates;

  RankedPathsCache(BlockNet net, int maxLength, WorkBudget budget, HiddenRuns ties) {
    this.net = net;
    this.maxLength = maxLength;
    this.budget = budget;
    this.ties = ties;
    tally = ElementAccumulator.of(net);
    nothing = new RankedPaths(budget);
    nothing.offer(PartialPath.NOTHING);
  }

  BlockNet net() {
    return net;
  }

  int maxLength() {
    return maxLength;
  }

  WorkBudget budget() {
    return budget;
  }

  boolean isShown(BlockStep step) {
    return tally.stored(step.element()) != ElementIndex.NONE;
  }

  /** No way from a step to an end of its thread is quicker. */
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
   * The runs of a thread that end by a way before a deadline, or that a cut at that time leaves.
   */
  RankedPaths thread(ChainState start, int way, long ticks) {
    return known(
        threads,
        new RankingKey(start, way, ticks),
        () -> {
          ShortestPathTree tree =
              trees.computeIfAbsent(
                  new Goal(start.step().thread(), way),
                  goal -> new ShortestPathTree(this, goal.thread(), way));
          return tree.isCut()
              ? new BestFirstSearch(
                      this, tree, new SearchState(start, ticks, true), HiddenRuns.NEVER)
                  .ranking()
              : new BestFirstSearch(this, tree, new SearchState(start, 0, false), ticks).ranking();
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
                    entries(block).stream().map(entry -> thread(entry, way, deadline)).toList())
                : exits(block, way, deadline));
  }

  /** The runs of a block that have not ended before a cut from outside. */
  RankedPaths running(ChainState block, long ticks) {
    return known(
        blocks,
        new RankingKey(
            new ChainState(block.step(), net.inside(block)), ShortestPathTree.CUT, ticks),
        () -> {
          RankedPaths running = new RankedPaths(budget);
          running.follow(
              product(
                  entries(block).stream()
                      .map(entry -> thread(entry, ShortestPathTree.CUT, ticks))
                      .toList()),
              0,
              partialPath -> {
                if (partialPath.preemptions().keySet().stream()
                    .anyMatch(preemption -> preemption.way() != PreemptionOutcome.DONE)) {
                  running.offer(partialPath);
                }
              });
          return running;
        });
  }

  private RankedPaths exits(ChainState block, int way, long deadline) {
    List<ChainState> entries = entries(block);
    RankedPaths exits = new RankedPaths(budget);
    for (int region = entries.size() - 1; region >= 0; region--) {
      int winner = region;
      long inTime = deadline;
      for (int other = 0; other < entries.size(); other++) {
        long latest =
            other == winner || !entries.get(other).step().thread().mayExit()
                ? HiddenRuns.NEVER
                : ties.latestExit(entries.get(other));
        inTime =
            Math.min(inTime, latest == HiddenRuns.NEVER || other < winner ? latest : latest + 1);
      }
      exits.follow(
          thread(entries.get(winner), way, inTime),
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
              RankedPaths cut = thread(entries.get(other), ShortestPathTree.CUT, ticks);
              cuts.add(
                  other < winner && entries.get(other).step().thread().mayExit()
                      ? withoutTie(cut)
                      : cut);
            }
          }
          return product(cuts);
        });
  }

  private RankedPaths withoutTie(RankedPaths cut) {
    RankedPaths beaten = new RankedPaths(budget);
    beaten.follow(
        cut,
        0,
        partialPath -> {
          double share =
              partialPath.preemptions().entrySet().stream()
                  .filter(each -> !each.getKey().exits())
                  .mapToDouble(Map.Entry::getValue)
                  .sum();
          if (share > 0) {
            beaten.offer(partialPath.scaled(share));
          }
        });
    return beaten;
  }

  /** Every combination of one partial path from each ranking. */
  private RankedPaths product(List<RankedPaths> regions) {
    RankedPaths product = nothing;
    for (RankedPaths region : regions) {
      RankedPaths longer = new RankedPaths(budget);
      if (region.bound(0) != RankedPaths.NONE) {
        // Without the region's best cost, every earlier combination would look as good as the
        // first.
        region.seek(0, ShortestPathTree.PREVIEW_WORK);
      }
      if (region.bound(0) != RankedPaths.NONE) {
        longer.follow(
            product,
            region.bound(0),
            soFar ->
                longer.follow(
                    region,
                    soFar.cost(),
                    partialPath -> offer(longer, soFar.with(soFar.regions().size(), partialPath))));
      }
      product = longer;
    }
    return product;
  }

  private void offer(RankedPaths ranking, PartialPath partialPath) {
    if (partialPath.length() <= maxLength) {
      ranking.offer(partialPath);
    }
  }

  /** The counts that a partial path passes on if this is its last step. */
  VisitCounts kept(ChainState last) {
    return last.step().thread().outliving(net.counted(last));
  }

  Map<PreemptionOutcome, Double> preemptionsOfStep(SearchState last, boolean isCut) {
    BlockStep step = last.step();
    if (!isCut) {
      return Map.of();
    }
    VisitCounts kept = kept(last.chainState());
    if (step.kind() == BlockStep.StepKind.END) {
      return Map.of(PreemptionOutcome.done(kept), 1.0);
    } else if (step.kind() == BlockStep.StepKind.STUCK || step.ticks() > last.left()) {
      return Map.of(PreemptionOutcome.running(kept), 1.0);
    }
    Map<PreemptionOutcome, Double> preemptions = new LinkedHashMap<>();
    VisitCounts counts = net.counted(last.chainState());
    Successors moves = step.moves(counts);
    for (int move = 0; move < moves.size(); move++) {
      add(
          ties.from(net.chainState(moves.step(move), counts), kept),
          moves.probability(move),
          preemptions);
    }
    return preemptions;
  }

  Map<PreemptionOutcome, Double> preemptionsOfBlock(ChainState block, PartialPath running) {
    VisitCounts kept = block.step().thread().outliving(net.replaceInside(block, running.counts()));
    Map<PreemptionOutcome, Double> preemptions = new LinkedHashMap<>();
    running
        .preemptions()
        .forEach(
            (inner, chance) ->
                add(
                    inner.way() == PreemptionOutcome.RUNNING
                        ? Map.of(PreemptionOutcome.running(kept), 1.0)
                        : ties.from(
                            net.after(block, new ExitOutcome(inner.way(), inner.after())), kept),
                    chance,
                    preemptions));
    return preemptions;
  }

  private static void add(
      Map<PreemptionOutcome, Double> some, double share, Map<PreemptionOutcome, Double> all) {
    some.forEach((preemption, chance) -> all.merge(preemption, share * chance, Double::sum));
  }
}
