package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.result.Result;

/** The column {@code probability}, beyond the closed forms of {@code scripts/chances.txt}. */
class ChanceTest {
  private final Session session = new Session();

  private double chance(String pattern) {
    return (Double) session.values("FIND probability MATCH " + pattern).get(0).get(0);
  }

  private void assertWithinStatedError(String pattern, double expected) {
    Result result = session.run("FIND probability MATCH " + pattern);
    double chance = (Double) result.rows().next().values().get(0);
    double error = (Double) result.info().get().getOrDefault("probabilityError", 1e-9);
    assertThat(error).isLessThan(0.01);
    assertThat(chance).isCloseTo(expected, within(error));
  }

  @Test
  void aTimerCutsAnActivityShort() {
    session.load(
        "w.bpmn",
        Bpmn.of(
            "start > Treat > Leave > end1",
            "late > Stay > end2",
            "<boundaryEvent id='late' attachedToRef='Treat'><timerEventDefinition><timeDuration>PT3S</timeDuration></timerEventDefinition></boundaryEvent>"));
    session.run("SET time(Treat) = uniform(0, 4)");

    assertWithinStatedError("Treat // Stay", 0.25);
    assertWithinStatedError("start // Leave", 0.75);
  }

  @Test
  void concurrencyThatDoesNotNestIsSimulatedWithItsError() {
    session.load(
        "w.bpmn",
        Bpmn.of(
            "start > and1 > A > and2 > C > and4 > Z > end",
            "and1 > xor1 > B > xor2 > and3 > and4",
            "xor1 > xor2",
            "and2 > and3"));
    session.run("SET probability(xor1 -> B) = 30%");

    assertWithinStatedError("start // Z WITHOUT \"B\"", 0.7);
    assertThat(chance("A // Z WITHOUT \"B\"")).as("B runs beside A").isEqualTo(1);
  }

  @Test
  void aRunCountsThoughItLaterDeadlocks() {
    session.load(
        "w.bpmn",
        Bpmn.of("start > A > xor1 > B > and1 > end", "xor1 > C > and1", "xor1 > D > end2"));

    assertWithinStatedError("A // B", 1.0 / 3);
  }

  @Test
  void aDiscoveredWorkflowRemembersWhatACaseHasDone() {
    StringBuilder log = new StringBuilder("case,activity,timestamp\n");
    List<String> cases = List.of("AMX", "AMX", "AMY", "BMY", "BMY");
    for (int step = 0; step < 3 * cases.size(); step++) {
      log.append(
          "%d,%c,2024-03-20 08:%02d\n"
              .formatted(step / 3, cases.get(step / 3).charAt(step % 3), step));
    }
    session.load("w.csv", log.toString().getBytes(StandardCharsets.UTF_8));

    assertThat(chance("A // X")).isCloseTo(0.4, within(1e-9));
    assertThat(chance("B // X")).isZero();
  }

  /** A run, with the steps that come before each of its steps. */
  private record Run(double probability, Map<String, Set<String>> before) {}

  /** A part of a workflow with one way in and one way out, and all its runs. */
  private record Block(String first, String last, List<Run> runs) {}

  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();

  @Property(tries = 60, seed = "8")
  void agreesWithAListOfAllRuns(@ForAll Random random) {
    states.clear();
    transitions.clear();
    List<Run> runs = scope(null, 3, random);
    session.save(
        new Workflow(
            new WorkflowName("urn:w", "w"), Workflow.Origin.DRAWN, states, transitions, Map.of()));
    String avoided = "a";

    for (List<Object> row :
        session.values(
            "FIND @a.uri, @b.uri, probability MATCH @a:Activity // @b:Activity WITHOUT \"%s\" LIMIT 6"
                .formatted(avoided))) {
      double expected =
          runs.stream()
              .filter(run -> passes(run, (String) row.get(0), (String) row.get(1), avoided))
              .mapToDouble(Run::probability)
              .sum();
      assertThat((Double) row.get(2))
          .as("%s in %s", row, session.content())
          .isCloseTo(expected, within(1e-9));
    }
  }

  private boolean passes(Run run, String from, String to, String avoided) {
    Set<String> earlier = run.before().getOrDefault(to, Set.of());
    return earlier.contains(from)
        && states.stream()
            .noneMatch(
                state ->
                    state.label().equals(avoided)
                        && earlier.contains(state.uri())
                        && run.before().get(state.uri()).contains(from));
  }

  private Block single(StateType type, String name, String parent) {
    String uri = "urn:s" + (100 + states.size());
    states.add(new State(uri, name, type, parent));
    return new Block(uri, uri, List.of(new Run(1, Map.of(uri, Set.of()))));
  }

  private void link(String from, String to, Double probability) {
    transitions.add(
        new Transition("urn:t" + transitions.size(), from, to).withProbability(probability));
  }

  private Block sequence(Block first, Block second) {
    link(first.last(), second.first(), null);
    return new Block(first.first(), second.last(), combined(first.runs(), second.runs(), true));
  }

  private List<Run> scope(String parent, int depth, Random random) {
    return sequence(
            sequence(
                single(StateType.INITIAL, "i", parent),
                sequence(block(parent, depth, random), block(parent, depth - 1, random))),
            single(StateType.FINAL, "f", parent))
        .runs();
  }

  private Block block(String parent, int depth, Random random) {
    int kind = depth <= 0 ? 0 : random.nextInt(4);
    Block own =
        single(
            kind < 2 ? StateType.SIMPLE : StateType.COMPOSITE,
            String.valueOf((char) ('a' + random.nextInt(4))),
            parent);
    if (kind == 1) {
      Block optional = block(parent, depth - 1, random);
      Block merge = single(StateType.BRANCH, "m", parent);
      link(own.last(), optional.first(), 0.3);
      link(own.last(), merge.first(), 0.7);
      link(optional.last(), merge.first(), null);
      List<Run> either =
          new ArrayList<>(combined(List.of(new Run(0.3, Map.of())), optional.runs(), true));
      either.add(new Run(0.7, Map.of()));
      return new Block(own.first(), merge.last(), combined(own.runs(), either, true));
    } else if (kind == 0) {
      return own;
    }
    List<Run> inside =
        kind == 2
            ? scope(own.first(), depth - 1, random)
            : combined(
                scope(single(StateType.REGION, "r", own.first()).first(), depth - 1, random),
                scope(single(StateType.REGION, "r", own.first()).first(), depth - 2, random),
                false);
    return new Block(own.first(), own.last(), combined(own.runs(), inside, true));
  }

  private static List<Run> combined(List<Run> firsts, List<Run> seconds, boolean inOrder) {
    List<Run> runs = new ArrayList<>();
    for (Run first : firsts) {
      for (Run second : seconds) {
        Map<String, Set<String>> before = new HashMap<>(first.before());
        second
            .before()
            .forEach(
                (step, earlier) ->
                    before.put(
                        step,
                        inOrder
                            ? Stream.concat(earlier.stream(), first.before().keySet().stream())
                                .collect(Collectors.toSet())
                            : earlier));
        runs.add(new Run(first.probability() * second.probability(), before));
      }
    }
    return runs;
  }
}
