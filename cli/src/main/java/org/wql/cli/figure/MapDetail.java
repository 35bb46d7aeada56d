package org.wql.cli.figure;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wql.cli.figure.StoredMap.Arrow;
import org.wql.cli.figure.StoredMap.Box;
import org.wql.engine.model.StateType;

/**
 * The part of a dense map that is drawn at one level of detail. Every level keeps the largest
 * amounts, and a common way from the start through each state that it shows to the end.
 */
record MapDetail(List<Box> boxes, List<Arrow> arrows) {

  private static final int ALWAYS_SHOWN = 8;
  private static final double LARGE_SHARE = 0.02;
  private static final int FEW_ARROWS = 24;

  private record Budget(int boxes, double arrowsPerBox) {}

  private static final List<Budget> BUDGETS =
      List.of(
          new Budget(9, 0),
          new Budget(18, 0),
          new Budget(30, 2.8),
          new Budget(60, 4.5),
          new Budget(120, 9));
  private static final int MOST_ARROWS = 400;

  /**
   * From the least detail to the most. A workflow that is sparse or has composites has one level.
   */
  static List<MapDetail> levels(StoredMap map, Shading shading) {
    boolean flat = map.boxes().stream().noneMatch(box -> box.type().holdsStates());
    if (!flat || map.arrows().size() <= Math.max(FEW_ARROWS, 1.6 * map.boxes().size())) {
      return List.of(new MapDetail(map.boxes(), map.arrows()));
    }
    return BUDGETS.stream().map(budget -> within(budget, map, shading)).toList();
  }

  private static MapDetail within(Budget budget, StoredMap map, Shading shading) {
    List<Arrow> commonestFirst =
        map.arrows().stream()
            .filter(arrow -> shading.visits(arrow.uri()) > 0)
            .sorted(Comparator.comparingDouble(arrow -> -shading.visits(arrow.uri())))
            .toList();
    Set<String> large = large(shading);
    Set<Arrow> arrows = new HashSet<>();
    Set<String> states = new HashSet<>(large);
    for (Arrow arrow : commonestFirst) {
      if (large.contains(arrow.uri())) {
        arrows.add(arrow);
        Collections.addAll(states, arrow.source(), arrow.target());
      }
    }
    map.boxes().stream()
        .filter(box -> shading.visits(box.uri()) > 0)
        .sorted(Comparator.comparingDouble(box -> -shading.visits(box.uri())))
        .limit(budget.boxes())
        .forEach(box -> states.add(box.uri()));
    map.boxes().stream()
        .filter(box -> box.type() == StateType.INITIAL || box.type() == StateType.FINAL)
        .forEach(box -> states.add(box.uri()));
    for (int before = 0; before < states.size(); ) {
      before = states.size();
      tie(map, StateType.INITIAL, states, commonestFirst, arrows, Arrow::source, Arrow::target);
      tie(map, StateType.FINAL, states, commonestFirst, arrows, Arrow::target, Arrow::source);
    }
    List<Box> boxes = map.boxes().stream().filter(box -> states.contains(box.uri())).toList();
    List<Arrow> candidates =
        commonestFirst.stream()
            .filter(arrow -> states.contains(arrow.source()) && states.contains(arrow.target()))
            .toList();
    double most = Math.min(MOST_ARROWS, budget.arrowsPerBox() * boxes.size());
    candidates.stream().takeWhile(unused -> arrows.size() < most).forEachOrdered(arrows::add);
    return new MapDetail(boxes, candidates.stream().filter(arrows::contains).toList());
  }

  /**
   * Adds the ways that tie each state to those of a type, and the states on them. They are branches
   * of a spanning tree that grows by its commonest arrow, as in Prim's algorithm, and that passes
   * hidden states only where it must. It costs the states times the arrows.
   */
  private static void tie(
      StoredMap map,
      StateType type,
      Set<String> states,
      List<Arrow> commonestFirst,
      Set<Arrow> arrows,
      Function<Arrow, String> near,
      Function<Arrow, String> far) {
    Set<String> tied =
        map.boxes().stream()
            .filter(box -> box.type() == type)
            .map(Box::uri)
            .collect(Collectors.toCollection(HashSet::new));
    Map<String, Arrow> tree = new HashMap<>();
    while (!tied.containsAll(states)) {
      List<Arrow> frontier =
          commonestFirst.stream()
              .filter(arrow -> tied.contains(near.apply(arrow)) && !tied.contains(far.apply(arrow)))
              .toList();
      if (frontier.isEmpty()) {
        break;
      }
      Arrow next =
          frontier.stream()
              .filter(arrow -> states.contains(far.apply(arrow)))
              .findFirst()
              .orElse(frontier.get(0));
      tree.put(far.apply(next), next);
      tied.add(far.apply(next));
    }
    for (String state : List.copyOf(states)) {
      for (Arrow way = tree.get(state); way != null; way = tree.get(near.apply(way))) {
        arrows.add(way);
        states.add(near.apply(way));
      }
    }
  }

  private static Set<String> large(Shading shading) {
    List<String> largestFirst =
        shading.parts().keySet().stream()
            .filter(uri -> shading.share(uri) > 0)
            .sorted(
                Comparator.comparingDouble(shading::share)
                    .reversed()
                    .thenComparing(Comparator.naturalOrder()))
            .toList();
    return IntStream.range(0, largestFirst.size())
        .takeWhile(
            rank -> rank < ALWAYS_SHOWN || shading.share(largestFirst.get(rank)) >= LARGE_SHARE)
        .mapToObj(largestFirst::get)
        .collect(Collectors.toSet());
  }
}
