package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/**
 * Holds FIND against a matcher that tries every assignment of states to variables, on generated
 * workflows with composites, regions, cycles and shared names, and on generated patterns.
 */
class BruteForceTest {
  private static final List<String> NAMES = List.of("ab", "ac", "b", "c", "d");
  private static final List<String> VARIABLES = List.of("@x", "@y", "@z");

  private Random random;
  private final List<State> states = new ArrayList<>();
  private final List<int[]> transitions = new ArrayList<>();
  private int unnamed;

  /** A part as text, the variables that it binds, and how often it matches under an assignment. */
  private record Piece(
      String text, List<String> variables, ToIntFunction<Map<String, Integer>> matches) {}

  private record Kind(String text, IntPredicate test) {}

  @Property(tries = 1000, seed = "6")
  void findsExactlyTheMatches(@ForAll Random source) {
    random = source;
    Session session = new Session();
    session.save(workflow());
    List<Piece> pieces =
        IntStream.range(0, 1 + random.nextInt(3))
            .mapToObj(i -> random.nextInt(4) == 0 ? negation() : piece(i == 0))
            .toList();
    List<String> variables =
        pieces.stream().flatMap(piece -> piece.variables().stream()).distinct().toList();
    List<String> named = variables.stream().filter(VARIABLES::contains).toList();

    List<String> expected = new ArrayList<>();
    for (Map<String, Integer> assignment : assignments(Map.of(), variables)) {
      int times =
          pieces.stream()
              .mapToInt(piece -> piece.matches().applyAsInt(assignment))
              .reduce(1, (a, b) -> a * b);
      expected.addAll(
          Collections.nCopies(
              times,
              "w"
                  + named.stream()
                      .map(each -> " | " + uri(assignment.get(each)))
                      .collect(Collectors.joining())));
    }
    String query =
        "FIND workflow%s MATCH %s"
            .formatted(
                named.stream().map(each -> ", " + each + ".uri").collect(Collectors.joining()),
                pieces.stream().map(Piece::text).collect(Collectors.joining(" AND ")));
    assertThat(session.lines(query).stream().sorted().toList())
        .as("%s on %s", query, session.content())
        .isEqualTo(expected.stream().sorted().toList());
  }

  @Property(tries = 500, seed = "7")
  void alternativesAreTheUnion(@ForAll Random source) {
    random = source;
    Session session = new Session();
    session.save(workflow());
    List<Piece> pieces =
        Stream.generate(() -> piece(false))
            .filter(piece -> piece.variables().equals(List.of("@x", "@y")))
            .limit(2)
            .toList();

    List<String> expected =
        assignments(Map.of(), List.of("@x", "@y")).stream()
            .filter(each -> pieces.stream().anyMatch(piece -> piece.matches().applyAsInt(each) > 0))
            .map(each -> uri(each.get("@x")) + " | " + uri(each.get("@y")))
            .toList();
    assertThat(
            session.lines(
                "FIND @x.uri, @y.uri MATCH {%s} OR {%s}"
                    .formatted(pieces.get(0).text(), pieces.get(1).text())))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  private static String uri(int state) {
    return "urn:s" + (char) ('a' + state);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Workflow workflow() {
    states.clear();
    transitions.clear();
    scope(null, 2 + random.nextInt(4));
    if (random.nextBoolean()) {
      int composite = add(StateType.COMPOSITE, null);
      transitions.add(new int[] {random.nextInt(composite), composite});
      transitions.add(new int[] {composite, random.nextInt(composite)});
      if (random.nextBoolean()) {
        scope(composite, 1);
      } else {
        scope(add(StateType.REGION, composite), 1);
        scope(add(StateType.REGION, composite), 0);
      }
      transitions.add(new int[] {states.size() - 1, random.nextInt(composite)});
    }
    List<Transition> stored =
        IntStream.range(0, transitions.size())
            .mapToObj(
                i ->
                    new Transition(
                        "urn:t" + i, uri(transitions.get(i)[0]), uri(transitions.get(i)[1])))
            .toList();
    return new Workflow(
        new WorkflowName("urn:w", "w"), Workflow.Origin.DRAWN, states, stored, Map.of());
  }

  private void scope(Integer parent, int steps) {
    int first = add(StateType.INITIAL, parent);
    add(StateType.FINAL, parent);
    for (int i = 0; i < steps; i++) {
      add(any(List.of(StateType.SIMPLE, StateType.SIMPLE, StateType.BRANCH)), parent);
    }
    for (int i = 0; i < 2 + 2 * steps; i++) {
      transitions.add(
          new int[] {first + random.nextInt(steps + 2), first + random.nextInt(steps + 2)});
    }
  }

  private int add(StateType type, Integer parent) {
    states.add(
        new State(uri(states.size()), any(NAMES), type, parent == null ? null : uri(parent)));
    return states.size() - 1;
  }

  private List<Map<String, Integer>> assignments(
      Map<String, Integer> given, List<String> variables) {
    List<Map<String, Integer>> all = List.of(given);
    for (String variable : variables.stream().filter(each -> !given.containsKey(each)).toList()) {
      all =
          all.stream()
              .flatMap(
                  known ->
                      IntStream.range(0, states.size())
                          .filter(
                              state ->
                                  !variable.startsWith("@")
                                      || known.keySet().stream()
                                          .noneMatch(
                                              other ->
                                                  other.startsWith("@")
                                                      && known.get(other) == state))
                          .filter(
                              state ->
                                  variable.startsWith("@")
                                      || states
                                          .get(state)
                                          .label()
                                          .equals(variable.split(" ", 2)[0]))
                          .mapToObj(
                              state -> {
                                Map<String, Integer> more = new HashMap<>(known);
                                more.put(variable, state);
                                return more;
                              }))
              .toList();
    }
    return all;
  }

  private Piece negation() {
    Piece inner = piece(false);
    return new Piece(
        "NOT " + inner.text(),
        List.of(),
        known ->
            assignments(known, inner.variables()).stream()
                    .anyMatch(each -> inner.matches().applyAsInt(each) > 0)
                ? 0
                : 1);
  }

  private Kind kind() {
    String name = any(NAMES);
    return any(
        List.of(
            new Kind(
                '"' + name.toUpperCase(Locale.ROOT) + '"',
                state -> states.get(state).label().equals(name)),
            new Kind("\"a?\"", state -> states.get(state).label().startsWith("a")),
            new Kind(
                "Activity", state -> is(state, StateType.SIMPLE) || is(state, StateType.COMPOSITE)),
            new Kind("Event", state -> is(state, StateType.INITIAL) || is(state, StateType.FINAL)),
            new Kind(
                "Split",
                state ->
                    is(state, StateType.BRANCH)
                        && transitions.stream().filter(each -> each[0] == state).count() > 1)));
  }

  private boolean is(int state, StateType type) {
    return states.get(state).type() == type;
  }

  private Piece term() {
    if (random.nextInt(4) == 0) {
      String name = any(NAMES);
      return new Piece('"' + name + '"', List.of(name + " " + ++unnamed), known -> 1);
    }
    String variable = any(VARIABLES);
    Kind kind = kind();
    return random.nextInt(3) > 0
        ? new Piece(variable, List.of(variable), known -> 1)
        : new Piece(
            variable + ":" + kind.text(),
            List.of(variable),
            known -> kind.test().test(known.get(variable)) ? 1 : 0);
  }

  private Piece piece(boolean mayListPaths) {
    Piece from = term();
    Piece to = term();
    List<Kind> without = Stream.generate(this::kind).limit(random.nextInt(2)).toList();
    List<Kind> via = Stream.generate(this::kind).limit(Math.max(0, random.nextInt(5) - 2)).toList();
    String way = from.text() + " // " + to.text() + list(" WITHOUT ", without) + list(" VIA ", via);
    int longest = 1 + random.nextInt(6);
    int form = random.nextInt(mayListPaths ? 6 : 4);
    String text =
        switch (form) {
          case 0 -> from.text() + " -> " + to.text();
          case 1 -> from.text() + " <-> " + to.text();
          case 2, 3 -> way;
          default -> "PATH @p = " + way + " LENGTH 2.." + (longest + 1);
        };
    return new Piece(
        text,
        Stream.of(from, to).flatMap(each -> each.variables().stream()).toList(),
        known -> {
          int a = known.get(from.variables().get(0));
          int b = known.get(to.variables().get(0));
          return from.matches().applyAsInt(known)
              * to.matches().applyAsInt(known)
              * switch (form) {
                case 0 -> linked(a, b) ? 1 : 0;
                case 1 -> linked(a, b) || linked(b, a) ? 1 : 0;
                case 2, 3 -> reaches(a, b, without, via, new HashSet<>()) ? 1 : 0;
                default -> paths(List.of(a), b, without, via, longest + 1);
              };
        });
  }

  private static String list(String keyword, List<Kind> kinds) {
    return kinds.isEmpty()
        ? ""
        : kinds.stream().map(Kind::text).collect(Collectors.joining(", ", keyword, ""));
  }

  private boolean linked(int from, int to) {
    return transitions.stream().anyMatch(each -> each[0] == from && each[1] == to);
  }

  /** Into a composite's start; from a final state along the transitions of its composite. */
  private List<Integer> next(int state) {
    List<Integer> next = new ArrayList<>();
    for (int other = 0; other < states.size(); other++) {
      if (uri(state).equals(states.get(other).parent())
          && (is(other, StateType.INITIAL) || is(other, StateType.REGION))) {
        next.add(other);
      }
    }
    for (int[] transition : transitions) {
      boolean completes = is(state, StateType.FINAL) && states.get(state).parent() != null;
      if (is(transition[0], StateType.COMPOSITE) ? completes : transition[0] == state) {
        next.add(transition[1]);
      }
    }
    return next;
  }

  private static boolean anyOf(List<Kind> kinds, int state) {
    return kinds.stream().anyMatch(kind -> kind.test().test(state));
  }

  private static List<Kind> stillDue(List<Kind> via, int passed) {
    return via.stream().filter(kind -> !kind.test().test(passed)).toList();
  }

  private boolean reaches(int from, int to, List<Kind> without, List<Kind> via, Set<Object> tried) {
    return tried.add(List.of(from, via))
        && next(from).stream()
            .anyMatch(
                next ->
                    (next == to && via.isEmpty())
                        || (!anyOf(without, next)
                            && reaches(next, to, without, stillDue(via, next), tried)));
  }

  private int paths(List<Integer> way, int to, List<Kind> without, List<Kind> via, int longest) {
    int count = 0;
    for (int next : next(way.get(way.size() - 1))) {
      if (next == to) {
        count += via.isEmpty() && way.size() >= 2 ? 1 : 0;
      } else if (!way.contains(next) && !anyOf(without, next) && way.size() < longest) {
        count +=
            paths(
                Stream.concat(way.stream(), Stream.of(next)).toList(),
                to,
                without,
                stillDue(via, next),
                longest);
      }
    }
    return count;
  }
}
