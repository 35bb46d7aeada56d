package org.wql.engine.compile;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.numbers.Distribution;

/**
 * One thing that a strand does. A sequential composite has no step of its own: it is entered, its
 * inside runs in the same strand, and it is left. An own time is spent on leaving, while its inside
 * takes no time on the strand's clock, so that a cut keeps all of that inside or none.
 */
public final class Step {
  /** Visiting steps count as a visit of their element, and are charged its costs. */
  public enum Kind {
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
    /** Ends the strand. */
    END
  }

  public static final int NO_COUNTER = -1;

  private final int id;
  private final Kind kind;
  private final Strand strand;
  private final int element;
  private final Distribution time;
  private final boolean offClock;
  private final long ticks;
  int counter = NO_COUNTER;
  int way;
  @Nullable Step next;
  @Nullable Choice choice;
  @Nullable Block block;

  Step(
      int id,
      Kind kind,
      Strand strand,
      int element,
      Distribution time,
      boolean offClock,
      long ticks) {
    this.id = id;
    this.kind = kind;
    this.strand = strand;
    this.element = element;
    this.time = time;
    this.offClock = offClock;
    this.ticks = offClock ? 0 : ticks;
  }

  public int id() {
    return id;
  }

  public Kind kind() {
    return kind;
  }

  public Strand strand() {
    return strand;
  }

  public int element() {
    return element;
  }

  public boolean isVisit() {
    return kind == Kind.STATE || kind == Kind.TRANSITION || kind == Kind.ENTER;
  }

  /** The time that its element's row gets. */
  public Distribution time() {
    return time;
  }

  /** Whether an own time around it, in the same strand, stands in for its time. */
  public boolean isOffClock() {
    return offClock;
  }

  /** What it adds to its strand's clock. */
  public Distribution clockTime() {
    return offClock ? Distribution.ZERO : time;
  }

  /** The mean of {@link #clockTime}, in the net's ticks. */
  public long ticks() {
    return ticks;
  }

  /**
   * When this step ends. A region's clock starts at {@link Strand#OPENING}, just before 0, so that
   * a cut at 0 keeps its initial state.
   */
  public long finish(long start, long duration) {
    return start < 0 && keepsOpening() ? start : Math.addExact(Math.max(start, 0), duration);
  }

  /** Whether the step after this one is kept by every cut, if this one is. */
  public boolean keepsOpening() {
    return offClock || kind == Kind.ENTER;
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
  public @Nullable Step next() {
    return next;
  }

  public @Nullable Choice choice() {
    return choice;
  }

  /** Of a {@code PARALLEL}: its regions. */
  public Block block() {
    return requireNonNull(block);
  }

  /**
   * What may follow in the same strand. Empty for {@code PARALLEL}, {@code STUCK} and {@code END}.
   */
  public Moves moves(Counts counts) {
    if (choice != null) {
      return choice.moves(counts);
    }
    return next == null ? Moves.NONE : Moves.only(next);
  }

  /** What may follow in the same strand at any visit, whatever the regions of a block do. */
  public List<Step> successors() {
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
