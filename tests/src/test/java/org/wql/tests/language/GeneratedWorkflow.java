package org.wql.tests.language;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Random workflows with branches, loops, nested composites, regions, exits and many ties. */
final class GeneratedWorkflow {
  enum Loops {
    /** A guard ends each loop, so that the runs can be listed. */
    COUNTED,
    FREE
  }

  private final Random random;
  private final Loops loops;
  private final Function<Random, Value> values;
  private final boolean ownValues;
  private final List<State> states = new ArrayList<>();
  private final Map<String, Transition> transitions = new LinkedHashMap<>();
  private int room;

  private GeneratedWorkflow(long seed, Loops loops, Function<Random, Value> values) {
    random = new Random(new SplittableRandom(seed).nextLong());
    this.loops = loops;
    this.values = values;
    ownValues = random.nextInt(3) == 0;
    room = 7 + random.nextInt(7);
  }

  static Workflow of(long seed, Loops loops, Function<Random, Value> values) {
    GeneratedWorkflow generated = new GeneratedWorkflow(seed, loops, values);
    generated.scope(null, List.of(), 0);
    return new Workflow(
        new WorkflowName("urn:t:w", "w"),
        Workflow.Origin.DRAWN,
        generated.states,
        generated.transitions.values(),
        Map.of());
  }

  static Value smallNumber(Random random) {
    return new Value.Constant(random.nextInt(4));
  }

  static Value anyValue(Random random) {
    double size = 1 + random.nextInt(20);
    return switch (random.nextInt(8)) {
      case 0 -> new Value.Exponential(size);
      case 1 -> new Value.Uniform(size, 3 * size);
      case 2 -> new Value.Normal(size, size / 2);
      case 3 -> new Value.LogNormal(size, size / 2);
      case 4 -> new Value.Gamma(size, size / 3);
      case 5 -> new Value.Triangular(0, size, 4 * size);
      case 6 -> new Value.Observed(size, size + 1, 2 * size);
      default -> new Value.Constant(size);
    };
  }

  /** A clause that ends the run at some state other than a final one, or none. */
  static String someGoal(Workflow workflow, long seed) {
    List<State> goals =
        workflow.states().stream()
            .filter(
                state -> state.type() == StateType.SIMPLE || state.type() == StateType.COMPOSITE)
            .toList();
    SplittableRandom random = new SplittableRandom(~seed);
    return random.nextBoolean() ? null : goals.get(random.nextInt(goals.size())).name();
  }

  private void scope(String parent, List<State> outside, int depth) {
    List<State> row = new ArrayList<>(List.of(state(StateType.INITIAL, parent)));
    for (int more = 1 + random.nextInt(3); more > 0 && (row.size() == 1 || room > 0); more--) {
      room--;
      boolean nests = depth < 3 && room > 1 && random.nextInt(5) < (depth == 0 ? 4 : 2);
      row.add(state(nests ? StateType.COMPOSITE : StateType.SIMPLE, parent));
    }
    row.add(state(StateType.FINAL, parent));
    for (int i = 0; i < row.size() - 1; i++) {
      State state = row.get(i);
      List<State> later = row.subList(i + 1, row.size());
      if (state.type() == StateType.COMPOSITE) {
        fill(state, Stream.concat(later.stream(), outside.stream()).toList(), depth + 1);
      }
      if (i > 0 && depth > 0 && !ownValues && random.nextInt(25) == 0) {
        continue;
      }
      connect(state, later.get(0), null);
      if (random.nextInt(4) == 0) {
        connect(state, pick(later), null);
      }
      if (!outside.isEmpty() && random.nextInt(i == 0 ? 12 : 3) == 0) {
        connect(state, pick(outside), null);
      }
      if (i > 0 && random.nextInt(4) == 0) {
        boolean counted = loops == Loops.COUNTED || random.nextInt(4) == 0;
        connect(
            state,
            pick(row.subList(1, i + 1)),
            counted ? "occurence() < " + (2 + random.nextInt(2)) : null);
      }
    }
  }

  private void fill(State composite, List<State> outside, int depth) {
    int regions =
        random.nextInt(5) == 0 ? 0 : random.nextInt(8) == 0 ? 1 : 2 + random.nextInt(5) / 4;
    if (regions == 0) {
      scope(composite.uri(), outside, depth);
    }
    for (int region = 0; region < regions; region++) {
      scope(state(StateType.REGION, composite.uri()).uri(), outside, depth);
    }
  }

  private State pick(List<State> some) {
    return some.get(random.nextInt(some.size()));
  }

  private State state(StateType type, String parent) {
    String name = "%s%03d".formatted(type.label().substring(0, 1), states.size());
    int oneIn = type == StateType.SIMPLE ? 1 : !type.holdsStates() ? 10 : ownValues ? 3 : 0;
    states.add(new State("urn:t:" + name, name, type, parent, values(oneIn), Map.of()));
    return states.get(states.size() - 1);
  }

  private void connect(State source, State target, String guard) {
    String uri = source.uri() + "-" + target.name();
    transitions.putIfAbsent(
        uri,
        new Transition(
            uri,
            null,
            source.uri(),
            target.uri(),
            (1 + random.nextInt(4)) / 10.0,
            guard,
            values(8),
            Map.of()));
  }

  private Values values(int oneIn) {
    return new Values(
        oneIn > 0 && random.nextInt(oneIn) == 0 ? values.apply(random) : null,
        oneIn > 0 && random.nextInt(oneIn) == 0 ? Map.of("cost", values.apply(random)) : Map.of());
  }
}
