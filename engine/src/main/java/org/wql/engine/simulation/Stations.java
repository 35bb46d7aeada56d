package org.wql.engine.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.compile.Amounts;
import org.wql.engine.compile.Choice;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Moves;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.compile.StepGraph;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/** One thread's stations, and the visit counts of its current run. */
final class Stations {
  private final Net net;
  private final UniformRandomProvider random;
  private final Station[] stations;
  private final long[] visits;

  /**
   * @param everyStep false to pass over steps that add nothing to a total
   */
  Stations(Net net, UniformRandomProvider random, boolean everyStep) {
    this.net = net;
    this.random = random;
    visits = new long[net.counterCount()];
    stations = net.steps().stream().map(Station::new).toArray(Station[]::new);
    BitSet ending =
        new StepGraph(net.steps(), Step::successors)
            .leadingTo(step -> step.kind() == Step.Kind.END);
    for (Station station : stations) {
      station.doomed = !ending.get(station.step.id());
      giveValues(station);
    }
    for (Station station : stations) {
      connect(station, everyStep);
    }
  }

  private void giveValues(Station station) {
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
    Amounts amounts = net.amounts();
    station.costMeasures =
        IntStream.range(1, amounts.measures().size())
            .filter(measure -> amounts.addedBy(station.step, measure).meanSquare() > 0)
            .toArray();
    station.costs =
        Arrays.stream(station.costMeasures)
            .mapToObj(measure -> amounts.addedBy(station.step, measure).sampler(random))
            .toArray(DoubleSupplier[]::new);
  }

  private void connect(Station station, boolean everyStep) {
    Step step = station.step;
    Choice choice = step.choice();
    if (step.kind() == Step.Kind.PARALLEL) {
      station.regions =
          step.block().regions().stream().map(region -> of(region.entry())).toArray(Station[]::new);
      station.targets = step.block().ways().stream().map(this::of).toArray(Station[]::new);
      station.races = step.block().isRace();
    } else if (choice == null || choice.counter() == Step.NO_COUNTER) {
      Moves moves = step.moves(Counts.NONE);
      station.targets = new Station[moves.size()];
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

  private Station firstThatMatters(Station first) {
    Station station = first;
    while (!station.doomed
        && station.ticks == 0
        && station.drawnTicks == null
        && station.costs.length == 0
        && station.counter == Step.NO_COUNTER
        && station.step.kind() != Step.Kind.PARALLEL
        && station.step.successors().size() == 1) {
      station = of(station.step.successors().get(0));
    }
    return station;
  }

  Station of(Step step) {
    return stations[step.id()];
  }

  void forgetVisits() {
    Arrays.fill(visits, 0);
  }

  void count(Station station, int change) {
    if (station.counter != Step.NO_COUNTER) {
      visits[station.counter] += change;
    }
  }

  /** Chooses what follows a station that has a way on and runs no block. */
  Station after(Station station) {
    Station[] targets = station.targets;
    if (targets.length == 1) {
      return targets[0];
    }
    double rank = random.nextDouble();
    if (targets.length == 0) {
      Choice choice = Objects.requireNonNull(station.step.choice());
      Moves moves = choice.moves((int) Math.min(Integer.MAX_VALUE, visits[choice.counter()]));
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
  Spot spot(Station station) {
    int[] counts = new int[visits.length];
    Arrays.setAll(
        counts,
        counter -> net.rhythm(counter).fold((int) Math.min(Integer.MAX_VALUE, visits[counter])));
    return net.spot(station.step, station.step.strand().own(Counts.of(counts)));
  }
}
