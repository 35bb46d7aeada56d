package org.wql.engine.resume;

import static org.wql.engine.compile.Outline.TOP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wql.engine.catalog.Execution;
import org.wql.engine.compile.Outline;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.rules.Problem;

/** Follows cases through one problem, step by step, and remembers each move. For one thread. */
public final class Tracker {
  private record Move(Whereabouts from, List<State> step) {}

  private final Terrain terrain;
  private final Outline outline;
  private final Map<Move, Optional<Whereabouts>> moves = new HashMap<>();

  /** The predicate tells the stored states that a case cannot pass without a step in its record. */
  public Tracker(Problem problem, Predicate<State> isStep, Execution execution) {
    terrain = new Terrain(problem, isStep, execution);
    outline = terrain.outline();
  }

  /** Just after a state that runs, with earlier visits counted by {@link Rules#counter}. */
  public Whereabouts after(String state, SortedMap<String, Integer> departures) {
    return new Whereabouts(
        Map.of(
            new Position(List.of(Mark.done(outline.number(state))), departures), Weight.CERTAIN));
  }

  /** After a step at one of the given stored states; empty if none of them can come next. */
  public Optional<Whereabouts> step(Whereabouts from, List<State> step) {
    Probe probe =
        (element, seconds) -> {
          if (terrain.standsForOneOf(element, step)) {
            return Probe.Reaction.stop(Mark.done(element), Weight.CERTAIN);
          }
          return terrain.isStep(element) ? null : Probe.Reaction.pass(Weight.CERTAIN, 0);
        };
    return moves.computeIfAbsent(
        new Move(from, step), move -> found(Advance.from(from.all(), terrain, probe, 0)));
  }

  private static Optional<Whereabouts> found(Map<Position, Weight> positions) {
    return positions.isEmpty() ? Optional.empty() : Optional.of(new Whereabouts(positions));
  }

  /** After a step that cannot come next. The regions beside it stay where they are. */
  public Optional<Whereabouts> jump(Whereabouts from, List<State> step) {
    Map<Position, Weight> positions = new LinkedHashMap<>();
    for (int element = 0; element < outline.size(); element++) {
      if (terrain.standsForOneOf(element, step)) {
        int target = element;
        from.likely()
            .forEach(
                (position, weight) -> {
                  Position moved = jumped(position, target);
                  int lost = position.marks().size() + 1 - moved.marks().size();
                  positions.merge(moved, weight.times(new Weight(lost, 1)), Weight::plus);
                });
      }
    }
    return found(positions);
  }

  private Position jumped(Position position, int target) {
    List<Mark> marks = new ArrayList<>(List.of(Mark.done(target)));
    SortedMap<String, Integer> departures = position.departures();
    for (Mark mark : position.marks()) {
      if (runBeside(mark.element(), target)) {
        marks.add(mark);
      } else {
        departures = terrain.afterLeaving(mark.element(), departures);
      }
    }
    return new Position(marks, departures);
  }

  private boolean runBeside(int one, int other) {
    int scope = one;
    while (scope != other && !outline.holds(scope, other)) {
      scope = outline.parent(scope);
    }
    return scope != one && scope != other && scope != TOP && outline.isParallel(scope);
  }

  /** After that time without a further step; empty if the case would have ended before. */
  public Optional<Whereabouts> elapse(Whereabouts from, double seconds) {
    return found(Advance.from(from.likely(), terrain, new Elapsed(terrain), seconds));
  }

  /** The names of the steps and waits that have lasted longer than the model allows. */
  public List<String> overdue(Whereabouts at) {
    return at.marks()
        .filter(mark -> Elapsed.OVERDUE.equals(mark.rest()))
        .map(mark -> terrain.describe(mark.element()))
        .distinct()
        .toList();
  }

  /** The names of the running composites and regions that have a time or cost of their own. */
  public List<String> partlyRun(Whereabouts at) {
    return scopesAround(at)
        .filter(scope -> !outline.element(scope).values().equals(Values.NONE))
        .mapToObj(terrain::describe)
        .distinct()
        .toList();
  }

  private IntStream scopesAround(Whereabouts at) {
    return at.marks()
        .flatMapToInt(
            mark ->
                IntStream.iterate(
                    outline.parent(mark.element()), scope -> scope != TOP, outline::parent));
  }

  /** The stored steps that can start now, or else those that only wait for a timer. */
  public List<State> next(Whereabouts at) {
    Probe probe =
        (element, seconds) -> {
          if (terrain.isStep(element)) {
            return Probe.Reaction.stop(new Mark(element, new Value.Constant(0)), Weight.CERTAIN);
          }
          boolean timer =
              !outline.isScope(element)
                  && outline.element(element) instanceof State state
                  && state.values().time() != null;
          return Probe.Reaction.pass(timer ? Weight.DELAYED : Weight.CERTAIN, 0);
        };
    Map<Position, Weight> found = Advance.from(at.likely(), terrain, probe, 0);
    found.values().removeIf(weight -> weight.surprises() >= Weight.RULED_OUT.surprises());
    return Weight.scaled(found).entrySet().stream()
        .filter(entry -> entry.getValue().surprises() == 0)
        .flatMap(entry -> entry.getKey().marks().stream())
        .filter(mark -> mark.rest() != null)
        .map(mark -> (State) Objects.requireNonNull(terrain.stored(mark.element())))
        .distinct()
        .toList();
  }

  /** What remains of a case. */
  public Problem remaining(Whereabouts at) {
    return at.equals(Whereabouts.START)
        ? terrain.problem()
        : new Prologue(terrain).of(List.of(at)).problem();
  }

  /** What remains of several cases, as one problem. */
  public Remainders remaining(List<Whereabouts> cases) {
    return new Prologue(terrain).of(cases);
  }
}
