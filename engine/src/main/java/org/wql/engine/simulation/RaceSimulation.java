package org.wql.engine.simulation;

import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ParallelBlock;

/**
 * One run of a block in which, or around which, a cut may happen: its regions, in order of time.
 */
final class RaceSimulation {
  static final double NEVER = Double.POSITIVE_INFINITY;
  static final int UNDECIDED = -1;

  private static final int FIRST_LOOK = 256;

  /** What all contests of a thread share. */
  record Arena(
      StepSamplers stations, RaceJournal journal, TerminationCheck prospects, BlockNet net) {}

  /** A region's place. */
  private static final class Runner {
    StepSampler at;
    double time;
    boolean completed;
    @Nullable RaceSimulation inner;

    Runner(StepSampler at, double time) {
      this.at = at;
      this.time = time;
    }

    double nextTime() {
      return completed ? NEVER : inner == null ? time : inner.nextTime;
    }
  }

  private final Arena arena;
  private final RunObservation observation;
  private final StepSampler block;
  private final RaceJournal.Entry own;
  private final Runner[] runners;
  private Runner first;
  private double nextTime;
  private int running;
  private int way = UNDECIDED;

  RaceSimulation(Arena arena, RunObservation observation, StepSampler block, double start) {
    this.arena = arena;
    this.observation = observation;
    this.block = block;
    own = arena.journal().add(block, start, NEVER, false);
    runners = new Runner[block.regions.length];
    running = runners.length;
    for (int region = 0; region < runners.length; region++) {
      Runner runner = new Runner(block.regions[region], start);
      runners[region] = runner;
      boolean opening = true;
      while (opening && runner.time != NEVER) {
        opening = runner.at.step.keepsOpening();
        move(runner, true);
      }
    }
    first = runners[0];
    findFirst();
  }

  /** Ties go to the first region, which thus does all that takes no time before the others do. */
  private void findFirst() {
    first = runners[0];
    for (Runner runner : runners) {
      first = runner.nextTime() < first.nextTime() ? runner : first;
    }
    nextTime = first.nextTime();
  }

  /** Runs the block to its end, and returns the way by which it ends or {@link #UNDECIDED}. */
  int finish() {
    for (long moves = 1; way == UNDECIDED && nextTime != NEVER; moves++) {
      if (moves >= FIRST_LOOK && Long.bitCount(moves) == 1 && !prospect(moves).ends()) {
        break;
      }
      advance();
    }
    return way;
  }

  double duration() {
    return own.duration;
  }

  private void advance() {
    observation.step();
    Runner runner = first;
    RaceSimulation inner = runner.inner;
    if (inner != null) {
      inner.advance();
      if (inner.way != UNDECIDED) {
        runner.inner = null;
        runner.time = nextTime;
        runner.at = runner.at.targets[inner.way];
      }
    } else if (runner.at.step.kind() == BlockStep.StepKind.END) {
      end(runner);
    } else {
      move(runner, false);
    }
    if (way == UNDECIDED) {
      findFirst();
    }
  }

  private void end(Runner runner) {
    BlockStep end = runner.at.step;
    runner.completed = true;
    if (end.way() != ParallelBlock.COMPLETION) {
      arena.journal().cut(position(), block.step.block(), end.strand(), runner.time);
    }
    if (end.way() != ParallelBlock.COMPLETION || --running == 0) {
      way = end.way();
      own.duration = runner.time - own.start;
    }
  }

  /** Where this block's entries start. Cuts in other regions may have moved that. */
  private int position() {
    int position = arena.journal().size() - 1;
    while (!arena.journal().get(position).equals(own)) {
      position--;
    }
    return position + 1;
  }

  private void move(Runner runner, boolean opening) {
    StepSampler at = runner.at;
    BlockStep step = at.step;
    if (step.kind() == BlockStep.StepKind.STUCK) {
      arena.journal().add(at, runner.time, NEVER, opening);
      runner.time = NEVER;
    } else if (step.kind() != BlockStep.StepKind.PARALLEL) {
      double duration = at.drawTicks();
      arena.journal().add(at, runner.time, duration, opening);
      runner.time += step.isOffClock() ? 0 : duration;
      runner.at = arena.stations().after(at);
    } else if (step.isOffClock()) {
      runOffClock(runner, opening);
    } else {
      runner.inner = new RaceSimulation(arena, observation, at, runner.time);
    }
  }

  /** The block runs on a clock of its own, and all of it counts as happening at this instant. */
  private void runOffClock(Runner runner, boolean opening) {
    RaceJournal journal = arena.journal();
    int from = journal.size();
    int taken = new RaceSimulation(arena, observation, runner.at, 0).finish();
    if (taken == UNDECIDED) {
      throw new WqlException(
          ErrorCode.CANNOT_FINISH,
          arena.net().describe(runner.at.step.element())
              + " may never end, and lies under an own time in a region that can be cut. A cut keeps the whole run under an own time, and this one has no end.");
    }
    for (int index = from; index < journal.size(); index++) {
      RaceJournal.Entry entry = journal.get(index);
      entry.start = runner.time;
      entry.strand = runner.at.step.strand();
      entry.opening = opening;
      entry.whole = true;
    }
    runner.at = runner.at.targets[taken];
  }

  private TerminationCheck.Prospect prospect(long moves) {
    TerminationCheck.Prospect all = new TerminationCheck.Prospect(true, false);
    for (Runner runner : runners) {
      RaceSimulation inner = runner.inner;
      if (inner != null) {
        all =
            all.beside(
                inner.prospect(moves).ends()
                    ? arena.prospects().byStructure(runner.at.step)
                    : TerminationCheck.Prospect.NONE);
      } else if (!runner.completed) {
        all = all.beside(arena.prospects().from(arena.stations().spot(runner.at), moves));
      }
    }
    return all;
  }
}
