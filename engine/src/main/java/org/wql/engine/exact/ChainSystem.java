package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.wql.engine.base.Declined;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ControlThread;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.VisitCounts;

/**
 * The Markov chains of one net, built on demand from the inside out: one for each start of a thread
 * of control, and for each parallel block the probabilities of the ways in which it ends.
 */
final class ChainSystem {
  private static final long MOST_ELIMINATION = 60_000_000;

  /** In nanoseconds. */
  private static final long MOST_INTERPOLATION = 20_000_000_000L;

  private final BlockNet net;
  private final TimeAllowance allowance;
  private final WorkBudget interpolation;
  private final Map<ChainState, ContinuousRace> continuous = new HashMap<>();
  private final Set<ChainState> continuousRaces = new HashSet<>();
  private double longestContinuousRace;
  private final Watchdog watchdog;
  private final double negligible;
  private final List<WorkBudget> budgets = new ArrayList<>();
  private final WorkBudget unfolding;
  private final WorkBudget elimination;
  private final RaceAnalyses races;
  private final Map<ChainState, AbsorbingChain> chains = new HashMap<>();
  private final Map<ChainState, AbsorptionProbabilities> blocks = new HashMap<>();

  /**
   * @param negligible the probability below which a race no longer follows a loop
   */
  ChainSystem(
      BlockNet net, Limits limits, Watchdog watchdog, double negligible, TimeAllowance allowance) {
    this.allowance = allowance;
    this.net = net;
    this.watchdog = watchdog;
    this.negligible = negligible;
    // A state is a step of its own and brings about as many transitions and bounds.
    unfolding =
        budget(
            2L * limits.exactStates(),
            120,
            "The model unfolds to more than "
                + limits.exactStates()
                + " states, the limit for an exact solution (dbms.wql.limits.exact_states).");
    elimination =
        budget(MOST_ELIMINATION, 12, "The loops of the model are too entangled to eliminate.");
    interpolation =
        budget(MOST_INTERPOLATION, 0, "A race with a continuous distribution has too many steps.");
    races = new RaceAnalyses(this, RunMeasures.bare(net), this::bareOutcomes);
  }

  BlockNet net() {
    return net;
  }

  Watchdog watchdog() {
    return watchdog;
  }

  double negligible() {
    return negligible;
  }

  WorkBudget unfolding() {
    return unfolding;
  }

  WorkBudget elimination() {
    return elimination;
  }

  /** The races, with nothing but their probabilities and times. */
  RaceAnalyses races() {
    return races;
  }

  TimeAllowance allowance() {
    return allowance;
  }

  void spendOnRace(long nanos) {
    interpolation.spend(nanos);
    allowance.spend((double) nanos);
  }

  /** Any block, as a race with continuous times needs it or those inside it. */
  ContinuousRace inContinuousTime(ChainState state) {
    ChainState block = inner(state);
    ContinuousRace race = continuous.get(block);
    if (race == null) {
      race = new ContinuousRace(this, block);
      continuous.put(block, race);
    }
    return race;
  }

  /**
   * Of a block that is solved: whether it is a race that no sweep through discrete time can follow.
   */
  boolean isContinuousRace(ChainState block) {
    return continuousRaces.contains(inner(block));
  }

  /** In seconds. */
  double longestContinuousRace() {
    return longestContinuousRace;
  }

  /** An account whose memory is given back with these chains. */
  WorkBudget budget(long limit, int bytesPerUnit, String refusal) {
    WorkBudget budget = new WorkBudget(watchdog, limit, bytesPerUnit, refusal);
    budgets.add(budget);
    return budget;
  }

  void release() {
    budgets.forEach(WorkBudget::release);
  }

  AbsorbingChain top() {
    return from(new ChainState(net.top().entry(), VisitCounts.NONE));
  }

  AbsorbingChain from(ChainState start) {
    AbsorbingChain chain = chains.get(start);
    if (chain == null) {
      chain = new AbsorbingChain(this, start);
      chains.put(start, chain);
    }
    return chain;
  }

  List<AbsorbingChain> regions(ChainState block) {
    List<AbsorbingChain> regions = new ArrayList<>();
    for (ControlThread region : block.step().block().regions()) {
      regions.add(from(net.entry(region, block.counts())));
    }
    return regions;
  }

  /** The state without the counts that its regions never see, which is all that they depend on. */
  ChainState inner(ChainState block) {
    return block.counts().isEmpty() ? block : new ChainState(block.step(), net.inside(block));
  }

  /** Whether an exit really happens and has another region to cut. */
  boolean isRace(ChainState block) {
    List<AbsorbingChain> regions = regions(block);
    return regions.size() > 1 && regions.stream().anyMatch(region -> region.absorption().mayExit());
  }

  /** The ways for a block to end with no region cut: an ending for each region. */
  Map<ExitOutcome, List<ExitOutcome>> uncut(ChainState block) {
    List<AbsorbingChain> regions = regions(block);
    Map<ExitOutcome, List<ExitOutcome>> combined =
        Map.of(new ExitOutcome(ParallelBlock.COMPLETION, VisitCounts.NONE), List.of());
    for (AbsorbingChain region : regions) {
      Map<ExitOutcome, List<ExitOutcome>> longer = new LinkedHashMap<>();
      combined.forEach(
          (soFar, parts) -> {
            for (ExitOutcome ending : region.absorption().endings().keySet()) {
              if (!ending.isExit() || regions.size() == 1) {
                unfolding.spend(1);
                ExitOutcome both =
                    new ExitOutcome(ending.way(), soFar.counts().and(ending.counts()));
                if (longer.put(both, Stream.concat(parts.stream(), Stream.of(ending)).toList())
                    != null) {
                  throw new Declined(
                      "Several regions of "
                          + net.describe(block.step().element())
                          + " count the visits of one state.");
                }
              }
            }
          });
      combined = longer;
    }
    return combined;
  }

  AbsorptionProbabilities block(ChainState chainState) {
    ChainState block = inner(chainState);
    AbsorptionProbabilities absorption = blocks.get(block);
    if (absorption == null) {
      absorption = solve(block);
      blocks.put(block, absorption);
    }
    return absorption;
  }

  private AbsorptionProbabilities solve(ChainState block) {
    List<AbsorbingChain> regions = regions(block);
    Map<ExitOutcome, Double> endings = new LinkedHashMap<>();
    uncut(block)
        .forEach(
            (ending, parts) -> {
              double all = 1;
              for (int region = 0; region < parts.size(); region++) {
                all *= regions.get(region).towards(parts.get(region))[regions.get(region).start()];
              }
              endings.put(ending, all);
            });
    // A block fails if no region exits and one never ends, whatever their times are.
    double failure = 0;
    double completion = 1;
    double neglected = 0;
    double error = 0;
    for (AbsorbingChain region : regions) {
      AbsorptionProbabilities own = region.absorption();
      failure = failure * (own.ofCompletion() + own.failure()) + completion * own.failure();
      completion *= own.ofCompletion();
      neglected += own.neglected();
      error += own.error();
    }
    if (isRace(block)) {
      try {
        RaceAnalysis race = races.exits(block);
        race.events()
            .forEach(
                event -> endings.merge(event.ending(), event.weight().probability(), Double::sum));
        neglected += race.neglected();
      } catch (ContinuousDuration e) {
        error += addContinuousExits(block, endings);
      }
    }
    endings.values().removeIf(chance -> chance == 0);
    return new AbsorptionProbabilities(endings, failure, neglected, error);
  }

  /** Returns their error. An exit that cannot be told from an impossible one is left out. */
  private double addContinuousExits(ChainState block, Map<ExitOutcome, Double> endings) {
    ContinuousRace race = inContinuousTime(block);
    continuousRaces.add(block);
    double error = CumulativeAlgebra.NEGLIGIBLE;
    for (ExitOutcome exit : race.exits()) {
      CumulativeFunction ends = race.ending(exit);
      error += ends.error;
      if (ends.total() > ends.error) {
        endings.put(exit, ends.total());
        longestContinuousRace = Math.max(longestContinuousRace, net.ticks().value(ends.end()));
      } else {
        error += ends.error;
      }
    }
    return error;
  }

  private Map<ExitOutcome, RunMeasure> bareOutcomes(ChainState block) {
    Map<ExitOutcome, RunMeasure> outcomes = new LinkedHashMap<>();
    block(block)
        .endings()
        .forEach((ending, chance) -> outcomes.put(ending, races.weights().one().scaled(chance)));
    return outcomes;
  }
}
