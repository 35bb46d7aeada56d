package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.engine.base.Declined;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.ElementAmounts;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.solution.Demand;

/** The exits of a {@link ContinuousRace}, each with its time, its costs and its rows. */
final class ContinuousRaceOutcomes {
  private static final double CERTAIN = 1e-10;

  private final ChainSystem chains;
  private final BlockNet net;
  private final ChainState block;
  private final ContinuousRace race;
  private final Demand demand;
  private final RunMeasures weights;
  private final Map<TimedReward.Source, TimedReward> rewards;

  ContinuousRaceOutcomes(ChainSystem chains, ChainState block, Demand demand, RunMeasures weights) {
    this.chains = chains;
    this.block = block;
    this.demand = demand;
    this.weights = weights;
    net = chains.net();
    race = chains.inContinuousTime(block);
    rewards =
        demand.elements() || demand.measures().size() > 1 ? race.rewards(this::counts) : Map.of();
  }

  /** What one visit adds, or one second. A time that is off the clock comes with its visit. */
  private RunMeasure unit(TimedReward.Source source) {
    BlockStep step = source.step();
    if (source.isTime()) {
      boolean lasts =
          step.kind() == BlockStep.StepKind.STUCK
              || (!step.isOffClock()
                  && (step.kind() == BlockStep.StepKind.PARALLEL || step.time().mean() > 0));
      return weights.spending(weights.one(), step, lasts ? 1 : 0);
    }
    return weights.spending(
        weights.starting(step), step, step.isOffClock() ? step.time().mean() : 0);
  }

  private boolean counts(TimedReward.Source source) {
    RunMeasure unit = unit(source);
    return unit.rows().size() > 0
        || Arrays.stream(unit.mean()).anyMatch(mean -> mean != 0)
        || Arrays.stream(unit.variance()).anyMatch(variance -> variance > 0);
  }

  Map<ExitOutcome, RunMeasure> exits() {
    Map<ExitOutcome, RunMeasure> exits = new LinkedHashMap<>();
    chains.block(block).endings().keySet().stream()
        .filter(ExitOutcome::isExit)
        .forEach(exit -> exits.put(exit, given(exit)));
    return exits;
  }

  private RunMeasure given(ExitOutcome exit) {
    CumulativeFunction ends = race.ending(exit);
    double probability = ends.total();
    int measures = demand.measures().size();
    double[] mean = new double[measures];
    double[] variance = new double[measures];
    double ticks = ends.integral(time -> time) / probability;
    mean[0] = net.ticks().value(ticks);
    variance[0] =
        net.ticks()
            .value(
                net.ticks()
                    .value(ends.integral(time -> (time - ticks) * (time - ticks)) / probability));
    RowSums.Accumulator rows = new RowSums.Accumulator(measures);
    Set<Integer> hit = new HashSet<>();
    rewards.forEach(
        (source, reward) -> {
          CumulativeFunction earned = reward.given(exit);
          if (earned.total() <= earned.error) {
            return;
          }
          double count =
              (source.isTime() ? net.ticks().value(earned.total()) : earned.total()) / probability;
          RunMeasure unit = unit(source);
          unit.rows().addTo(rows, count);
          for (int measure = 1; measure < measures; measure++) {
            mean[measure] += count * unit.mean()[measure];
          }
          int stored =
              demand.hits() && !source.isTime() && source.step().isVisit()
                  ? ElementAccumulator.of(net).stored(source.step().element())
                  : ElementIndex.NONE;
          if (stored != ElementIndex.NONE) {
            if (reward.repeats() || !hit.add(stored)) {
              throw new Declined(
                  net.describe(source.step().element())
                      + " can repeat in a race with a continuous distribution, so the probability of a visit is not worked out.");
            }
            rows.hit(stored, count);
          }
        });
    demand.spread().stream()
        .mapToInt(demand::measureOf)
        .filter(measure -> measure > 0)
        .forEach(
            measure ->
                variance[measure] =
                    costs(chains, block, exit, measure).stream()
                        .mapToDouble(Distribution::variance)
                        .sum());
    return new RunMeasure(probability, mean, variance, rows.build(), null);
  }

  /**
   * The independent costs whose sum is that of the race, given its exit.
   *
   * @throws Declined unless the exit settles which of them are charged, as with a timer on one task
   */
  static List<Distribution> costs(
      ChainSystem chains, ChainState block, ExitOutcome exit, int measure) {
    ElementAmounts amounts = chains.net().amounts();
    ContinuousRace race = chains.inContinuousTime(block);
    List<Distribution> costs = new ArrayList<>();
    race.rewards(
            source -> !source.isTime() && amounts.addedBy(source.step(), measure).meanSquare() > 0)
        .forEach(
            (source, reward) -> {
              double visits = reward.given(exit).total() / race.ending(exit).total();
              if (visits > CERTAIN && (reward.repeats() || visits < 1 - CERTAIN)) {
                throw new Declined(
                    "The spread of a cost is not worked out where it depends on how far a race with a continuous distribution gets, as that of "
                        + chains.net().describe(source.step().element())
                        + " does.");
              } else if (visits > CERTAIN) {
                costs.add(amounts.addedBy(source.step(), measure));
              }
            });
    return costs;
  }
}
