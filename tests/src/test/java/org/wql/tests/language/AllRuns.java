package org.wql.tests.language;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;

/**
 * Lists every run of a workflow by brute force, with none of the engine's code: each region runs to
 * its end, and is cut afterwards. Nothing is steered.
 */
final class AllRuns {
  private static final double FOREVER = 1e9;
  private static final Measure COST = new Measure("cost");

  /** A visit, which starts at a time since that of the visit around it. */
  static final class Item {
    final Element element;
    double start;
    double time;
    List<Item> inside = new ArrayList<>();
    Transition exit;
    boolean reachedGoal;

    Item(Element element) {
      this.element = element;
    }

    boolean leaves() {
      return exit != null || reachedGoal;
    }

    Stream<Item> all() {
      return Stream.concat(Stream.of(this), inside.stream().flatMap(Item::all));
    }
  }

  record Path(Item run, double probability) {}

  private final Workflow workflow;
  private final String goal;
  private final List<int[]> choices = new ArrayList<>();
  private final Map<String, Integer> visits = new HashMap<>();
  private int choice;
  private double probability;

  AllRuns(Workflow workflow, String goal) {
    this.workflow = workflow;
    this.goal = goal == null ? null : "urn:t:" + goal;
  }

  /** The successful paths; null if there are more runs than the given number. */
  List<Path> paths(int mostRuns) {
    Map<List<String>, Path> paths = new LinkedHashMap<>();
    for (int runs = 0; runs < mostRuns; runs++) {
      choice = 0;
      probability = 1;
      visits.clear();
      Item run = new Item(new State("top", null, StateType.COMPOSITE, null));
      runScope(run, null);
      if (goal == null ? run.time < FOREVER : run.reachedGoal) {
        paths.merge(
            run.all().map(item -> item.element.uri()).toList(),
            new Path(run, probability),
            (one, other) -> new Path(run, one.probability + other.probability));
      }
      while (!choices.isEmpty()
          && ++choices.get(choices.size() - 1)[0] == choices.get(choices.size() - 1)[1]) {
        choices.remove(choices.size() - 1);
      }
      if (choices.isEmpty()) {
        return List.copyOf(paths.values());
      }
    }
    return null;
  }

  private void runScope(Item scope, String uri) {
    State state =
        workflow.children(uri).stream()
            .filter(child -> child.type() == StateType.INITIAL)
            .findFirst()
            .orElseThrow();
    while (true) {
      Item visit = append(scope, visit(state));
      scope.reachedGoal = visit.reachedGoal;
      if (visit.reachedGoal || visit.time >= FOREVER || state.type() == StateType.FINAL) {
        return;
      }
      Transition way = visit.exit != null ? visit.exit : choose(state);
      if (way == null) {
        scope.time = FOREVER;
        return;
      }
      state = workflow.state(way.target());
      if (!Objects.equals(state.parent(), uri)) {
        scope.exit = way;
        return;
      }
      Item step = new Item(way);
      step.time = own(way, Measure.TIME).orElse(0);
      append(scope, step);
    }
  }

  private static Item append(Item scope, Item item) {
    item.start = scope.time;
    scope.time = Math.min(FOREVER, scope.time + item.time);
    scope.inside.add(item);
    return item;
  }

  private Item visit(State state) {
    visits.merge(state.uri(), 1, Integer::sum);
    Item item = new Item(state);
    List<State> children = workflow.children(state.uri());
    if (isParallel(item)) {
      children.forEach(region -> item.inside.add(visit(region)));
      join(item);
    } else if (!children.isEmpty()) {
      runScope(item, state.uri());
    }
    item.time = own(state, Measure.TIME).orElse(item.time);
    item.reachedGoal |= state.uri().equals(goal) && item.time < FOREVER;
    return item;
  }

  boolean isParallel(Item item) {
    return workflow.children(item.element.uri()).stream()
        .anyMatch(child -> child.type() == StateType.REGION);
  }

  private void join(Item composite) {
    Item winner =
        composite.inside.stream()
            .filter(Item::leaves)
            .min(Comparator.comparingDouble(region -> region.time))
            .orElse(null);
    composite.time =
        winner != null
            ? winner.time
            : composite.inside.stream().mapToDouble(region -> region.time).max().orElseThrow();
    if (winner != null) {
      composite.exit = winner.exit;
      composite.reachedGoal = winner.reachedGoal;
      composite.inside.stream()
          .filter(region -> !region.equals(winner))
          .forEach(region -> cut(region, winner.time));
    }
  }

  private void cut(Item item, double time) {
    item.time = Math.min(item.time, time);
    if (own(item.element, Measure.TIME).isPresent()) {
      return;
    }
    List<Item> kept = new ArrayList<>();
    for (Item inner : item.inside) {
      if (inner.start < time
          || (inner.element instanceof State state && state.type() == StateType.INITIAL)) {
        kept.add(inner);
        if (inner.start + inner.time >= time) {
          cut(inner, time - inner.start);
        }
      } else {
        inner.all().forEach(lost -> visits.merge(lost.element.uri(), -1, Integer::sum));
      }
    }
    item.inside = kept;
  }

  private Transition choose(State state) {
    List<Transition> all = workflow.outgoing(state.uri());
    List<Transition> open =
        all.stream()
            .filter(
                way ->
                    all.size() == 1
                        || way.guard() == null
                        || visits.get(state.uri())
                            < Integer.parseInt(way.guard().replaceAll("\\D", "")))
            .toList();
    if (open.size() < 2) {
      return open.isEmpty() ? null : open.get(0);
    }
    if (choice == choices.size()) {
      choices.add(new int[] {0, open.size()});
    }
    Transition way = open.get(choices.get(choice++)[0]);
    probability *= way.probability() / open.stream().mapToDouble(Transition::probability).sum();
    return way;
  }

  private OptionalDouble own(Element element, Measure measure) {
    for (String scope = goal == null ? null : workflow.state(goal).parent();
        scope != null;
        scope = workflow.state(scope).parent()) {
      if (scope.equals(element.uri())) {
        return OptionalDouble.empty();
      }
    }
    return element.values().get(measure) instanceof Value.Constant constant
        ? OptionalDouble.of(constant.number())
        : OptionalDouble.empty();
  }

  double cost(Item item) {
    return own(item.element, COST)
        .orElseGet(() -> item.inside.stream().mapToDouble(this::cost).sum());
  }

  String compact(Item scope) {
    if (isParallel(scope)) {
      return scope.inside.stream().map(this::compact).collect(Collectors.joining(" | "));
    }
    return scope.inside.stream()
        .filter(item -> item.element instanceof State)
        .map(
            item ->
                switch (((State) item.element).type()) {
                  case INITIAL -> "•";
                  case FINAL -> "⊙";
                  case COMPOSITE -> "(" + compact(item) + ")";
                  default -> item.element.name();
                })
        .collect(Collectors.joining(" "));
  }
}
