package org.wql.engine.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.ParallelBlock;

/** Runs a net at random. Only races pay for keeping a journal. */
final class BlockNetSampler implements Sampler, ElementAccumulator.RowSink {
  private static final int FAILED = RaceSimulation.UNDECIDED;
  private static final long MOST_STEPS = 1L << 28;
  private static final long FIRST_LOOK = 1 << 10;

  private final BlockNet net;
  private final ElementAccumulator tally;
  private final StepSamplers stations;
  private final RaceSimulation.Arena arena;
  private final StepSampler entry;
  private RunObservation observation = new RunObservation(0, 0, () -> {});

  /** In ticks, of the strand or block that ended last. */
  private double elapsed;

  BlockNetSampler(BlockNet net, boolean rows, UniformRandomProvider random) {
    this.net = net;
    tally = ElementAccumulator.of(net);
    stations = new StepSamplers(net, random, rows);
    arena =
        new RaceSimulation.Arena(
            stations, new RaceJournal(net, stations), new TerminationCheck(net), net);
    entry = stations.of(net.top().entry());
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
    stations.forgetVisits();
    if (strand(entry) == FAILED) {
      return false;
    }
    into.addTotal(0, net.ticks().value(elapsed));
    return true;
  }

  /** Returns the way by which the strand ends. */
  private int strand(StepSampler first) {
    double clock = 0;
    StepSampler at = first;
    for (long steps = 1; !at.doomed; steps++) {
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
        stations.count(at, 1);
        ticks = at.drawTicks();
        next = stations.after(at);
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
    return arena.prospects().from(stations.spot(at), steps).ends();
  }

  private int regions(StepSampler block) {
    double longest = 0;
    int way = ParallelBlock.COMPLETION;
    for (StepSampler region : block.regions) {
      way = strand(region);
      if (way == FAILED) {
        break;
      }
      longest = Math.max(longest, elapsed);
    }
    elapsed = longest;
    return way;
  }

  private int race(StepSampler block) {
    RaceJournal journal = arena.journal();
    journal.clear();
    RaceSimulation contest = new RaceSimulation(arena, observation, block, 0);
    int way = contest.finish();
    // The first entry is the block's own, which the strand charges.
    for (int index = 1; index < journal.size() && way != FAILED; index++) {
      charge(journal.get(index).station, journal.get(index).duration);
    }
    elapsed = contest.duration();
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
