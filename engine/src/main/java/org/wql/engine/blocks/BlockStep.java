package org.wql.engine.blocks;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.numbers.Distribution;

/**
 * One thing that a thread does. A sequential composite has no step of its own: it is entered, its
 * inside runs in the same thread, and it is left. An own time is spent on leaving, while its inside
 * takes no time on the thread's clock, so that a cut keeps all of that inside or none.
 */
public final class BlockStep {
  /** Visiting steps count as a visit of their element, and are charged its costs. */
  public enum StepKind {
    /** Visits a state that has no inside. */
    STATE,
    /** Visits a transition. */
    TRANSITION,
    /** Visits a composite or region. */
    ENTER,
    /** Runs the regions of a composite. */
    PARALLEL,
    /** Spends the own time of a composite or region, if it has one. */
    LEAVE,
    /** Lasts for ever. Its element is the state that has no way on. */
    STUCK,
    /** Ends the thread. */
    END
  }

  public static final int NO_COUNTER = -1;

  private final int id;
  private final StepKind kind;
  private final ControlThread thread;
  private final int element;
  private final Distribution time;
  private final boolean offClock;
  private final long ticks;
  int counter = NO_COUNTER;
  int way;
  @Nullable BlockStep next;
  @Nullable StepChoice choice;
  @Nullable ParallelBlock block;

  BlockStep(
      int id,
      StepKind kind,
      ControlThread thread,
      int element,
      Distribution time,
      boolean offClock,
      long ticks) {
    this.id = id;
    this.kind = kind;
    this.thread = thread;
    this.element = element;
    this.time = time;
    this.offClock = offClock;
    this.ticks = offClock ? 0 : ticks;
  }

  public int id() {
    return id;
  }

  public StepKind kind() {
    return kind;
  }

  public ControlThread thread() {
    return thread;
  }

  public int element() {
    return element;
  }

  public boolean isVisit() {
    return kind == StepKind.STATE || kind == StepKind.TRANSITION || kind == StepKind.ENTER;
  }

  /** The time that its element's row gets. */
  public Distribution time() {
    return time;
  }

  /** Whether an own time around it, in the same thread, stands in for its time. */
  public boolean isOffClock() {
    return offClock;
  }

  /** What it adds to its thread's clock. */
  public Distribution clockTime() {
    return offClock ? Distribution.ZERO : time;
  }

  /** The mean of {@link #clockTime}, in the net's ticks. */
  public long ticks() {
    return ticks;
  }

  /**
   * When this step ends. A region's clock starts at {@link ControlThread#OPENING}, just before 0,
   * so that a cut at 0 keeps its initial state.
   */
  public long finish(long start, long duration) {
    return start < 0 && keepsOpening() ? start : Math.addExact(Math.max(start, 0), duration);
  }

  /** Whether the step after this one is kept by every cut, if this one is. */
  public boolean keepsOpening() {
    return offClock || kind == StepKind.ENTER;
  }

  /** The visit count that this step raises, or {@link #NO_COUNTER}. */
  public int counter() {
    return counter;
  }

  /** Of an {@code END}: which of its block's ways the run goes on by. */
  public int way() {
    return way;
  }

  /** The step that always follows, if there is one. */
  public @Nullable BlockStep next() {
    return next;
  }

  public @Nullable StepChoice choice() {
    return choice;
  }

  /** Of a {@code PARALLEL}: its regions. */
  public ParallelBlock block() {
    return requireNonNull(block);
  }

  /**
   * What may follow in the same thread. Empty for {@code PARALLEL}, {@code STUCK} and {@code END}.
   */
  public Successors moves(VisitCounts counts) {
    if (choice != null) {
      return choice.moves(counts);
    }
    return next == null ? Successors.NONE : Successors.only(next);
  }

  /** What may follow in the same thread at any visit, whatever the regions of a block do. */
  public List<BlockStep> successors() {
    if (choice != null) {
      return choice.possible();
    }
    return block != null ? block.ways() : next == null ? List.of() : List.of(next);
  }

  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }
}
