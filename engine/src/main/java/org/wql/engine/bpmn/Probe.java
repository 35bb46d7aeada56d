package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.rules.Structure;

/**
 * Looks for the ways in which a diagram fails, by runs that take all possible ways about equally
 * often. It can miss a failure, but each that it finds is real.
 */
final class Probe {
  private static final int RUNS = 2000;
  private static final int STEPS_PER_RUN = 20_000;
  private static final int STEPS_IN_ALL = 2_000_000;

  private final Course course;
  private final Set<State> deadlocked =
      new TreeSet<>(Comparator.comparing(State::label).thenComparing(State::uri));
  private final Set<String> stuck = new TreeSet<>();
  private long steps;

  Probe(Board board, Watchdog watchdog) {
    this.course = board.course();
    Dice dice = new Dice(board, List.of(Measure.TIME), new SplitMix64(1L), Odds::levelled);
    for (int i = 0; i < RUNS && steps < STEPS_IN_ALL; i++) {
      watchdog.check();
      TokenRun run = new TokenRun(board, dice, STEPS_PER_RUN, () -> steps++);
      if (fails(run)) {
        run.stuck().forEach(node -> stuck.add(node.quoted()));
        if (run.stuck().isEmpty()) {
          run.deadlocked().forEach(join -> deadlocked.add(requireNonNull(join.owner)));
        }
      }
    }
  }

  private static boolean fails(TokenRun run) {
    try {
      return !run.run();
    } catch (TokenRun.Endless levelledOddsMayCauseThat) {
      return false;
    }
  }

  /** The gateways at which a run can deadlock, each with a sentence that names it. */
  List<Structure.Fault> deadlocks() {
    return deadlocked.stream()
        .map(gateway -> new Structure.Fault(gateway, deadlockAt(Notation.quoted(gateway))))
        .toList();
  }

  /** One sentence that names them all, if there are any. */
  Optional<String> deadlock() {
    return deadlocked.stream()
        .map(Notation::quoted)
        .reduce((first, second) -> first + " or " + second)
        .map(this::deadlockAt);
  }

  private String deadlockAt(String gateways) {
    return "\"%s\" can deadlock: the gateway %s waits for a token that never comes. Ways that exclude each other have to meet in an exclusive gateway."
        .formatted(course.diagram().label(), gateways);
  }

  /** Why no run succeeds. */
  String failure() {
    String ends =
        course.to().isEmpty()
            ? "its end"
            : course.to().stream()
                .map(Node::quoted)
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "));
    String cause =
        stuck.isEmpty()
            ? "The runs end before they get there."
            : "Its flows, conditions and decisions leave no way there from %s."
                .formatted(String.join(" or ", stuck));
    return "No run of \"%s\" gets to %s. %s"
        .formatted(course.diagram().label(), ends, deadlock().orElse(cause));
  }
}
