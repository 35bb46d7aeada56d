package org.wql.engine.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ElementAmounts;
import org.wql.engine.blocks.StepChoice;
import org.wql.engine.blocks.StepGraph;
import org.wql.engine.blocks.Successors;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/** One thread's stations, and the visit counts of its current run. */
final class StepSamplers {
  private final BlockNet net;
  private final UniformRandomProvider random;
  private final StepSampler[] stations;
  private final long[] visits;

  /**
   * @param everyStep false to pass over steps that add nothing to a total
   */
  StepSamplers(BlockNet net, UniformRandomProvider random, boolean everyStep) {
    this.net = net;
    this.random = random;
    visits = new long[net.counterCount()];
    stations = net.steps().stream().map(StepSampler::new).toArray(StepSampler[]::new);
    BitSet ending =
        new StepGraph(net.steps(), BlockStep::successors)
            .leadingTo(step -> step.kind() == BlockStep.StepKind.END);
    for (StepSampler station : stations) {
      station.doomed = !ending.get(station.step.id());
      giveValues(station);
    }
    for (StepSampler station : stations) {
      connect(station, everyStep);
    }
  }

  private void giveValues(StepSampler station) {
    Distribution time = station.step.time();
    Ticks ticks = net.ticks();
    if (time.isConstant()) {
      station.ticks = (double) ticks.of(time.mean());
    } else {
      DoubleSupplier seconds = time.sampler(random);
      double perSecond = ticks.perUnit();
      station.drawnTicks =
          time.discrete() == null
              ? () -> seconds.getAsDouble() * perSecond
              : () -> (double) ticks.of(seconds.getAsDouble());
    }
    ElementAmounts amounts = net.amounts();
    station.costMeasures =
        IntStream.range(1, amounts.measures().size())
            .filter(measure -> amounts.addedBy(station.step, measure).meanSquare() > 0)
            .toArray();
    station.costs =
        Arrays.stream(station.costMeasures)
            .mapToObj(measure -> amounts.addedBy(station.step, measure).sampler(random))
            .toArray(DoubleSupplier[]::new);
  }

  private void connect(StepSampler station, boolean everyStep) {
    BlockStep step = station.step;
    StepChoice choice = step.choice();
    if (step.kind() == BlockStep.StepKind.PARALLEL) {
      station.regions =
          step.block().regions().stream()
              .map(region -> of(region.entry()))
              .toArray(StepSampler[]::new);
      station.targets = step.block().ways().stream().map(this::of).toArray(StepSampler[]::new);
      station.races = step.block().isRace();
    } else if (choice == null || choice.counter() == BlockStep.NO_COUNTER) {
      Successors moves = step.moves(VisitCounts.NONE);
      station.targets = new StepSampler[moves.size()];
      station.cumulative = new double[moves.size()];
      for (int move = 0; move < moves.size(); move++) {
        station.targets[move] =
            everyStep || step.strand().canBeCut()
                ? of(moves.step(move))
                : firstThatMatters(of(moves.step(move)));
        station.cumulative[move] =
            moves.probability(move) + (move == 0 ? 0 : station.cumulative[move - 1]);
      }
    }
  }

  private StepSampler firstThatMatters(StepSampler first) {
    StepSampler station = first;
    while (!station.doomed
        && station.ticks == 0
        && station.drawnTicks == null
        && station.costs.length == 0
        && station.counter == BlockStep.NO_COUNTER
        && station.step.kind() != BlockStep.StepKind.PARALLEL
        && station.step.successors().size() == 1) {
      station = of(station.step.successors().get(0));
    }
    return station;
  }

  StepSampler of(BlockStep step) {
    return stations[step.id()];
  }

  void forgetVisits() {
    Arrays.fill(visits, 0);
  }

  void count(StepSampler station, int change) {
    if (station.counter != BlockStep.NO_COUNTER) {
      visits[station.counter] += change;
    }
  }

  /** Chooses what follows a station that has a way on and runs no block. */
  StepSampler after(StepSampler station) {
    StepSampler[] targets = station.targets;
    if (targets.length == 1) {
      return targets[0];
    }
    double rank = random.nextDouble();
    if (targets.length == 0) {
      StepChoice choice = Objects.requireNonNull(station.step.choice());
      Successors moves = choice.moves((int) Math.min(Integer.MAX_VALUE, visits[choice.counter()]));
      int move = 0;
      while (move < moves.size() - 1 && rank >= moves.probability(move)) {
        rank -= moves.probability(move++);
      }
      return of(moves.step(move));
    }
    int move = 0;
    while (move < targets.length - 1 && rank >= station.cumulative[move]) {
      move++;
    }
    return targets[move];
  }

  /** The station with the current counts. */
  ChainState spot(StepSampler station) {
    int[] counts = new int[visits.length];
    Arrays.setAll(
        counts,
        counter -> net.rhythm(counter).fold((int) Math.min(Integer.MAX_VALUE, visits[counter])));
    return net.spot(station.step, station.step.strand().own(VisitCounts.of(counts)));
  }
}
