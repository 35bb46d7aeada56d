package org.wql.engine.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.ParallelBlock;

/**
 * Draws runs of a net by Monte Carlo, in time linear in their steps. Regions that cannot cut each
 * other run one after the other, with no event queue; the others go to a {@link RaceSimulation}.
 */
final class BlockNetSampler implements Sampler, ElementAccumulator.RowSink {
  private static final int FAILED = RaceSimulation.UNDECIDED;
  private static final long MOST_STEPS = 1L << 28;
  private static final long FIRST_LOOK = 1 << 10;

  private final BlockNet net;
  private final ElementAccumulator tally;
  private final StepSamplers samplers;
  private final RaceSimulation.RaceContext context;
  private final StepSampler entry;
  private RunObservation observation = new RunObservation(0, 0, () -> {});

  /** In ticks, of the thread or block that ended last. */
  private double elapsed;

  BlockNetSampler(BlockNet net, boolean rows, UniformRandomProvider random) {
    this.net = net;
    tally = ElementAccumulator.of(net);
    samplers = new StepSamplers(net, random, rows);
    context =
        new RaceSimulation.RaceContext(
            samplers, new RaceJournal(net, samplers), new TerminationCheck(net), net);
    entry = samplers.of(net.top().entry());
  }

  static WqlException endless(BlockNet net, BlockStep step, long steps) {
    return new WqlException(
        ErrorCode.LIMIT,
        "A simulated run was still in the loop through %s after %d steps, the limit for one run."
            .formatted(net.describe(step.element()), steps));
  }

  @Override
  public boolean run(RunObservation into) {
    observation = into;
    samplers.forgetVisits();
    if (thread(entry) == FAILED) {
      return false;
    }
    into.addTotal(0, net.ticks().value(elapsed));
    return true;
  }

  /** Returns the way by which the thread ends. */
  private int thread(StepSampler first) {
    double clock = 0;
    StepSampler at = first;
    for (long steps = 1; !at.cannotEnd; steps++) {
      BlockStep step = at.step;
      if (step.kind() == BlockStep.StepKind.END) {
        elapsed = clock;
        return step.way();
      } else if (steps >= FIRST_LOOK && Long.bitCount(steps) == 1 && !mayEnd(at, steps)) {
        break;
      }
      observation.step();
      double ticks;
      StepSampler next;
      if (step.kind() == BlockStep.StepKind.PARALLEL) {
        int way = at.races ? race(at) : regions(at);
        if (way == FAILED) {
          break;
        }
        ticks = elapsed;
        next = at.targets[way];
      } else {
        samplers.count(at, 1);
        ticks = at.drawTicks();
        next = samplers.after(at);
      }
      charge(at, ticks);
      clock += step.isOffClock() ? 0 : ticks;
      at = next;
    }
    return FAILED;
  }

  private boolean mayEnd(StepSampler at, long steps) {
    if (steps >= MOST_STEPS) {
      throw endless(net, at.step, steps);
    }
    return context.termination().from(samplers.chainState(at), steps).ends();
  }

  private int regions(StepSampler block) {
    double longest = 0;
    int way = ParallelBlock.COMPLETION;
    for (StepSampler region : block.regions) {
      way = thread(region);
      if (way == FAILED) {
        break;
      }
      longest = Math.max(longest, elapsed);
    }
    elapsed = longest;
    return way;
  }

  private int race(StepSampler block) {
    RaceJournal journal = context.journal();
    journal.clear();
    RaceSimulation race = new RaceSimulation(context, observation, block, 0);
    int way = race.finish();
    // The first entry is the block's own, which the thread charges.
    for (int index = 1; index < journal.size() && way != FAILED; index++) {
      charge(journal.get(index).sampler, journal.get(index).duration);
    }
    elapsed = race.duration();
    return way;
  }

  private void charge(StepSampler at, double ticks) {
    for (int cost = 0; cost < at.costs.length; cost++) {
      observation.addTotal(at.costMeasures[cost], at.costs[cost].getAsDouble());
    }
    if (observation.wantsElements()) {
      if (at.step.isVisit()) {
        tally.visits(at.step.element(), 1, this);
      }
      tally.time(at.step, net.ticks().value(ticks), this);
    }
  }

  @Override
  public void visit(int stored, double weight) {
    observation.visit(stored);
  }

  @Override
  public void spend(int stored, int measure, double amount) {
    observation.spend(stored, measure, amount);
  }
}
