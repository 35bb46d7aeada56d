package org.wql.engine.paths;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.model.ElementIndex;

/** Adds up the runs that show the same states and transitions, and so are one path to the user. */
final class EquivalentPathMerger {
  private final ElementAccumulator tally;
  private final Map<String, RunPath> routes = new LinkedHashMap<>();
  private boolean found;

  EquivalentPathMerger(BlockNet net) {
    tally = ElementAccumulator.of(net);
  }

  /**
   * The search merges whatever a cut removes. It cannot merge exits that end the run and so are not
   * shown, two ways out of an own time that is cut, or the choices of a hidden state.
   */
  static boolean arePossible(BlockNet net) {
    return net.derived(Possibility.class, same -> new Possibility(findPossible(same))).exists();
  }

  private record Possibility(boolean exists) {}

  private static boolean findPossible(BlockNet net) {

    ScopeTree scopeTree = net.scopeTree();
    ElementAccumulator tally = ElementAccumulator.of(net);
    boolean hidesExits =
        net.problem().to().stream().anyMatch(uri -> scopeTree.isScope(scopeTree.number(uri)));
    Set<Integer> left = new HashSet<>();
    for (BlockStep step : net.steps()) {
      boolean twoWaysOut =
          step.kind() == BlockStep.StepKind.LEAVE && step.ticks() > 0 && !left.add(step.element());
      if ((twoWaysOut || hidesExits) && step.thread().canBeCut()) {
        return true;
      }
      if (step.choice() != null
          && step.successors().size() > 1
          && step.successors().stream()
              .anyMatch(
                  next -> next.isVisit() && tally.stored(next.element()) == ElementIndex.NONE)) {
        return true;
      }
    }
    return false;
  }

  void add(RunPath route) {
    StringBuilder shown = new StringBuilder();
    route.walk(
        (step, start, seconds) -> {
          if (step.isVisit() && tally.stored(step.element()) != ElementIndex.NONE) {
            shown
                .append((char) (tally.stored(step.element()) >>> 16))
                .append((char) tally.stored(step.element()));
          }
        });
    int before = routes.size();
    routes.merge(shown.toString(), route, RunPath::plus);
    found |= routes.size() == before;
  }

  boolean found() {
    return found;
  }

  double probability() {
    return routes.values().stream().mapToDouble(RunPath::probability).sum();
  }

  /** Most probable first. */
  List<RunPath> routes() {
    return routes.values().stream()
        .sorted(Comparator.comparingDouble(RunPath::probability).reversed())
        .toList();
  }
}
