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

/**
 * One worker thread's {@link StepSampler} for each step, and the visit counts of its current run.
 */
final class StepSamplers {
  private final BlockNet net;
  private final UniformRandomProvider random;
  private final StepSampler[] samplers;
  private final long[] visits;

  /**
   * @param everyStep false to pass over steps that add nothing to a total
   */
  StepSamplers(BlockNet net, UniformRandomProvider random, boolean everyStep) {
    this.net = net;
    this.random = random;
    visits = new long[net.counterCount()];
    samplers = net.steps().stream().map(StepSampler::new).toArray(StepSampler[]::new);
    BitSet ending =
        new StepGraph(net.steps(), BlockStep::successors)
            .leadingTo(step -> step.kind() == BlockStep.StepKind.END);
    for (StepSampler sampler : samplers) {
      sampler.cannotEnd = !ending.get(sampler.step.id());
      giveValues(sampler);
    }
    for (StepSampler sampler : samplers) {
      connect(sampler, everyStep);
    }
  }

  private void giveValues(StepSampler sampler) {
    Distribution time = sampler.step.time();
    Ticks ticks = net.ticks();
    if (time.isConstant()) {
      sampler.ticks = (double) ticks.of(time.mean());
    } else {
      DoubleSupplier seconds = time.sampler(random);
      boolean listed = time.discrete() != null;
      sampler.drawn = listed ? () -> (double) ticks.of(seconds.getAsDouble()) : seconds;
      sampler.ticksPerDrawn = listed ? 1 : ticks.perUnit();
    }
    ElementAmounts amounts = net.amounts();
    sampler.costMeasures =
        IntStream.range(1, amounts.measures().size())
            .filter(measure -> amounts.addedBy(sampler.step, measure).meanSquare() > 0)
            .toArray();
    sampler.costs =
        Arrays.stream(sampler.costMeasures)
            .mapToObj(measure -> amounts.addedBy(sampler.step, measure).sampler(random))
            .toArray(DoubleSupplier[]::new);
  }

  private void connect(StepSampler sampler, boolean everyStep) {
    BlockStep step = sampler.step;
    StepChoice choice = step.choice();
    if (step.kind() == BlockStep.StepKind.PARALLEL) {
      sampler.regions =
          step.block().regions().stream()
              .map(region -> next(region.entry(), everyStep))
              .toArray(StepSampler[]::new);
      sampler.targets =
          step.block().ways().stream().map(way -> next(way, everyStep)).toArray(StepSampler[]::new);
      sampler.races = step.block().isRace();
    } else if (choice == null || choice.counter() == BlockStep.NO_COUNTER) {
      Successors moves = step.moves(VisitCounts.NONE);
      sampler.targets = new StepSampler[moves.size()];
      sampler.cumulative = new double[moves.size()];
      for (int move = 0; move < moves.size(); move++) {
        sampler.targets[move] = next(moves.step(move), everyStep);
        sampler.cumulative[move] =
            moves.probability(move) + (move == 0 ? 0 : sampler.cumulative[move - 1]);
      }
    }
  }

  private StepSampler next(BlockStep step, boolean everyStep) {
    return everyStep || step.thread().canBeCut() ? of(step) : firstThatMatters(of(step));
  }

  private StepSampler firstThatMatters(StepSampler first) {
    StepSampler sampler = first;
    while (!sampler.cannotEnd
        && sampler.ticks == 0
        && sampler.drawn == null
        && sampler.costs.length == 0
        && sampler.counter == BlockStep.NO_COUNTER
        && sampler.step.kind() != BlockStep.StepKind.PARALLEL
        && sampler.step.successors().size() == 1) {
      sampler = of(sampler.step.successors().get(0));
    }
    return sampler;
  }

  StepSampler of(BlockStep step) {
    return samplers[step.id()];
  }

  void forgetVisits() {
    Arrays.fill(visits, 0);
  }

  void count(StepSampler sampler, int change) {
    if (sampler.counter != BlockStep.NO_COUNTER) {
      visits[sampler.counter] += change;
    }
  }

  /** Chooses what follows a sampler that has a way on and runs no block. */
  StepSampler after(StepSampler sampler) {
    StepSampler[] targets = sampler.targets;
    if (targets.length == 1) {
      return targets[0];
    }
    double rank = random.nextDouble();
    if (targets.length == 0) {
      StepChoice choice = Objects.requireNonNull(sampler.step.choice());
      Successors moves = choice.moves((int) Math.min(Integer.MAX_VALUE, visits[choice.counter()]));
      int move = 0;
      while (move < moves.size() - 1 && rank >= moves.probability(move)) {
        rank -= moves.probability(move++);
      }
      return of(moves.step(move));
    }
    int move = 0;
    while (move < targets.length - 1 && rank >= sampler.cumulative[move]) {
      move++;
    }
    return targets[move];
  }

  /** The sampler with the current counts. */
  ChainState chainState(StepSampler sampler) {
    int[] counts = new int[visits.length];
    Arrays.setAll(
        counts,
        counter ->
            net.periodicity(counter).fold((int) Math.min(Integer.MAX_VALUE, visits[counter])));
    return net.chainState(sampler.step, sampler.step.thread().own(VisitCounts.of(counts)));
  }
}
