package org.wql.engine.simulation;

import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ParallelBlock;

/**
 * One run of a block in which, or around which, an exit may cut other regions. It is a next-event
 * simulation, which always advances the region whose clock is earliest, at a cost for each step
 * that is linear in the regions.
 */
final class RaceSimulation {
  static final double NEVER = Double.POSITIVE_INFINITY;
  static final int UNDECIDED = -1;

  private static final int FIRST_LOOK = 256;

  /** What all races of a thread share. */
  record RaceContext(
      StepSamplers samplers, RaceJournal journal, TerminationCheck termination, BlockNet net) {}

  /** A region's place. */
  private static final class RegionPosition {
    StepSampler at;
    double time;
    boolean completed;
    @Nullable RaceSimulation inner;

    RegionPosition(StepSampler at, double time) {
      this.at = at;
      this.time = time;
    }

    double nextTime() {
      return completed ? NEVER : inner == null ? time : inner.nextTime;
    }
  }

  private final RaceContext context;
  private final RunObservation observation;
  private final StepSampler block;
  private final RaceJournal.Entry own;
  private final RegionPosition[] positions;
  private RegionPosition first;
  private double nextTime;
  private int running;
  private int way = UNDECIDED;

  RaceSimulation(RaceContext context, RunObservation observation, StepSampler block, double start) {
    this.context = context;
    this.observation = observation;
    this.block = block;
    own = context.journal().add(block, start, NEVER, false);
    positions = new RegionPosition[block.regions.length];
    running = positions.length;
    for (int region = 0; region < positions.length; region++) {
      RegionPosition position = new RegionPosition(block.regions[region], start);
      positions[region] = position;
      boolean opening = true;
      while (opening && position.time != NEVER) {
        opening = position.at.step.keepsOpening();
        move(position, true);
      }
    }
    first = positions[0];
    findFirst();
  }

  /** Ties go to the first region, which thus does all that takes no time before the others do. */
  private void findFirst() {
    first = positions[0];
    for (RegionPosition position : positions) {
      first = position.nextTime() < first.nextTime() ? position : first;
    }
    nextTime = first.nextTime();
  }

  /** Runs the block to its end, and returns the way by which it ends or {@link #UNDECIDED}. */
  int finish() {
    for (long moves = 1; way == UNDECIDED && nextTime != NEVER; moves++) {
      if (moves >= FIRST_LOOK && Long.bitCount(moves) == 1 && !possibleEndings(moves).ends()) {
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
    RegionPosition position = first;
    RaceSimulation inner = position.inner;
    if (inner != null) {
      inner.advance();
      if (inner.way != UNDECIDED) {
        position.inner = null;
        position.time = nextTime;
        position.at = position.at.targets[inner.way];
      }
    } else if (position.at.step.kind() == BlockStep.StepKind.END) {
      end(position);
    } else {
      move(position, false);
    }
    if (way == UNDECIDED) {
      findFirst();
    }
  }

  private void end(RegionPosition position) {
    BlockStep end = position.at.step;
    position.completed = true;
    if (end.way() != ParallelBlock.COMPLETION) {
      context.journal().cut(firstEntry(), block.step.block(), end.thread(), position.time);
    }
    if (end.way() != ParallelBlock.COMPLETION || --running == 0) {
      way = end.way();
      own.duration = position.time - own.start;
    }
  }

  /** Where this block's entries start. Cuts in other regions may have moved that. */
  private int firstEntry() {
    int index = context.journal().size() - 1;
    while (!context.journal().get(index).equals(own)) {
      index--;
    }
    return index + 1;
  }

  private void move(RegionPosition position, boolean opening) {
    StepSampler at = position.at;
    BlockStep step = at.step;
    if (step.kind() == BlockStep.StepKind.STUCK) {
      context.journal().add(at, position.time, NEVER, opening);
      position.time = NEVER;
    } else if (step.kind() != BlockStep.StepKind.PARALLEL) {
      double duration = at.drawTicks();
      context.journal().add(at, position.time, duration, opening);
      position.time += step.isOffClock() ? 0 : duration;
      position.at = context.samplers().after(at);
    } else if (step.isOffClock()) {
      runOffClock(position, opening);
    } else {
      position.inner = new RaceSimulation(context, observation, at, position.time);
    }
  }

  /** The block runs on a clock of its own, and all of it counts as happening at this instant. */
  private void runOffClock(RegionPosition position, boolean opening) {
    RaceJournal journal = context.journal();
    int from = journal.size();
    int taken = new RaceSimulation(context, observation, position.at, 0).finish();
    if (taken == UNDECIDED) {
      throw new WqlException(
          ErrorCode.CANNOT_FINISH,
          context.net().describe(position.at.step.element())
              + " may never end, and lies under an own time in a region that can be cut. A cut keeps the whole run under an own time, and this one has no end.");
    }
    for (int index = from; index < journal.size(); index++) {
      RaceJournal.Entry entry = journal.get(index);
      entry.start = position.time;
      entry.thread = position.at.step.thread();
      entry.opening = opening;
      entry.whole = true;
    }
    position.at = position.at.targets[taken];
  }

  private TerminationCheck.PossibleEndings possibleEndings(long moves) {
    TerminationCheck.PossibleEndings all = new TerminationCheck.PossibleEndings(true, false);
    for (RegionPosition position : positions) {
      RaceSimulation inner = position.inner;
      if (inner != null) {
        all =
            all.beside(
                inner.possibleEndings(moves).ends()
                    ? context.termination().byStructure(position.at.step)
                    : TerminationCheck.PossibleEndings.NONE);
      } else if (!position.completed) {
        all =
            all.beside(
                context.termination().from(context.samplers().chainState(position.at), moves));
      }
    }
    return all;
  }
}
