package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Declined;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.VisitCounts;

/**
 * A block whose regions take continuous times, as competing risks (Cox, 1959): the probability that
 * a region exits at time t is its own, times that of no exit from any other before. Completion is
 * the product of the regions' own. What a loser keeps is what it has accrued just before t. It
 * costs a {@link SemiMarkovRegion} for each region, and for each reward a few products.
 */
final class ContinuousRace {
  private static final ExitOutcome COMPLETION =
      new ExitOutcome(ParallelBlock.COMPLETION, VisitCounts.NONE);

  /**
   * Past this, the recursion over a region's nodes is too deep, and convolution too slow anyway.
   */
  private static final int MOST_NODES = 1500;

  private final String name;
  private final CumulativeAlgebra algebra;
  private final List<SemiMarkovRegion> regions;

  /** For each region, the probability that it has not exited by each time. */
  private final List<CumulativeFunction> survival = new ArrayList<>();

  private final Map<ExitOutcome, CumulativeFunction> endings;
  private final Map<TimedReward.Source, TimedReward> rewards = new LinkedHashMap<>();

  ContinuousRace(ChainSystem chains, ChainState block) {
    name = chains.net().describe(block.step().element());
    List<AbsorbingChain> inside = chains.regions(block);
    if (chains.net().passesCountsOn(block.step().block())) {
      throw declined("visits in it are counted");
    } else if (inside.stream().anyMatch(chain -> chain.size() > MOST_NODES)) {
      throw declined("it is too large");
    }
    // A timer comes first, since nothing matters past the time by which it has surely fired.
    SortedMap<Integer, SemiMarkovRegion> solved = new TreeMap<>();
    double horizon = Double.POSITIVE_INFINITY;
    for (int region :
        IntStream.range(0, inside.size())
            .boxed()
            .sorted(Comparator.comparing(each -> !isDiscrete(inside.get(each))))
            .toList()) {
      SemiMarkovRegion own =
          new SemiMarkovRegion(
              chains, inside.get(region), new CumulativeAlgebra(horizon, chains::spendOnRace));
      solved.put(region, own);
      AbsorptionProbabilities absorption = inside.get(region).absorption();
      if (absorption.failure() == 0
          && absorption.ofCompletion() == 0
          && own.endings().values().stream().mapToDouble(CumulativeFunction::total).sum()
              > 1 - CumulativeAlgebra.NEGLIGIBLE) {
        horizon =
            Math.min(
                horizon,
                own.endings().values().stream()
                    .mapToDouble(CumulativeFunction::end)
                    .max()
                    .orElseThrow());
      }
    }
    algebra = new CumulativeAlgebra(horizon, chains::spendOnRace);
    regions = List.copyOf(solved.values());
    regions.forEach(
        region ->
            survival.add(algebra.difference(CumulativeFunction.ONE, exits(region.endings()))));
    endings =
        combined(region -> regions.get(region).endings(), survival, -1, CumulativeFunction.ZERO);
  }

  private static boolean isDiscrete(AbsorbingChain chain) {
    return chain.blocks().length == 0
        && IntStream.range(0, chain.size())
            .allMatch(node -> chain.chainState(node).step().clockTime().discrete() != null);
  }

  private Declined declined(String reason) {
    return new Declined("A continuous distribution races in " + name + ", and " + reason + ".");
  }

  private CumulativeFunction exits(Map<ExitOutcome, CumulativeFunction> byEnding) {
    return byEnding.entrySet().stream()
        .filter(each -> each.getKey().isExit())
        .map(Map.Entry::getValue)
        .reduce(CumulativeFunction.ZERO, algebra::sum);
  }

  /**
   * The block's endings, from each region's own and from what it contributes if it is cut.
   *
   * @param rewarded the region whose functions are a reward and no probability, or -1
   * @param accrued that reward in all runs of its region
   */
  private Map<ExitOutcome, CumulativeFunction> combined(
      IntFunction<Map<ExitOutcome, CumulativeFunction>> own,
      List<CumulativeFunction> ifCut,
      int rewarded,
      CumulativeFunction accrued) {
    Map<ExitOutcome, CumulativeFunction> all = new LinkedHashMap<>();
    CumulativeFunction completion = CumulativeFunction.ONE;
    for (int winner = 0; winner < regions.size(); winner++) {
      completion =
          algebra.product(
              completion, own.apply(winner).getOrDefault(COMPLETION, CumulativeFunction.ZERO));
      for (Map.Entry<ExitOutcome, CumulativeFunction> ending : own.apply(winner).entrySet()) {
        if (ending.getKey().isExit()) {
          CumulativeFunction wins = ending.getValue();
          for (int other = 0; other < regions.size(); other++) {
            if (other != winner) {
              wins =
                  against(
                      wins, ifCut.get(other), other, winner, other == rewarded ? accrued : null);
            }
          }
          all.merge(ending.getKey(), wins, algebra::sum);
        }
      }
    }
    all.put(COMPLETION, completion);
    return all;
  }

  /** An exit loses a tie against an earlier region, and cuts away what starts at that very time. */
  private CumulativeFunction against(
      CumulativeFunction exit,
      CumulativeFunction ifCut,
      int loser,
      int winner,
      @Nullable CumulativeFunction reward) {
    CumulativeFunction noExit = survival.get(loser);
    DoublePredicate losesTie = time -> loser < winner && noExit.jumpAt(time) != 0;
    for (double time : exit.jumpTimes) {
      if (time == 0 && (noExit.jumpAt(0) != 0 || (reward != null && reward.at(0) != 0))) {
        throw declined("it may end at once");
      } else if (reward != null && losesTie.test(time) && reward.jumpAt(time) != 0) {
        throw declined("a step may start just as two of its exits tie");
      }
    }
    return algebra.weighted(exit, ifCut, losesTie.negate());
  }

  /** The probability that the block has ended in this way by each time. */
  CumulativeFunction ending(ExitOutcome ending) {
    return endings.getOrDefault(ending, CumulativeFunction.ZERO);
  }

  List<ExitOutcome> exits() {
    return endings.keySet().stream().filter(ExitOutcome::isExit).toList();
  }

  /** The wanted rewards of all steps inside, as the cuts leave them. */
  Map<TimedReward.Source, TimedReward> rewards(Predicate<TimedReward.Source> wanted) {
    for (int region = 0; region < regions.size(); region++) {
      int owner = region;
      regions
          .get(owner)
          .rewards(source -> !rewards.containsKey(source) && wanted.test(source))
          .forEach(
              (source, own) -> {
                List<CumulativeFunction> ifCut = new ArrayList<>(survival);
                ifCut.set(owner, algebra.difference(own.accrued(), exits(own.byEnding())));
                Map<ExitOutcome, CumulativeFunction> byEnding =
                    combined(
                        each -> each == owner ? own.byEnding() : regions.get(each).endings(),
                        ifCut,
                        owner,
                        own.accrued());
                CumulativeFunction withoutExit =
                    ifCut.stream().reduce(CumulativeFunction.ONE, algebra::product);
                CumulativeFunction accrued =
                    algebra.difference(withoutExit, exits(byEnding).scaled(-1));
                rewards.put(source, new TimedReward(byEnding, accrued, own.repeats()));
              });
    }
    Map<TimedReward.Source, TimedReward> found = new LinkedHashMap<>(rewards);
    found.keySet().removeIf(wanted.negate());
    return found;
  }
}
