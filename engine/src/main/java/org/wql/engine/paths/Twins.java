package org.wql.engine.paths;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Outline;
import org.wql.engine.compile.Step;
import org.wql.engine.solution.StoredElements;
import org.wql.engine.solution.Tally;

/** Adds up runs that differ only in what no path shows. */
final class Twins {
  private final Tally tally;
  private final Map<String, Route> routes = new LinkedHashMap<>();
  private boolean found;

  Twins(Net net) {
    tally = Tally.of(net);
  }

  /**
   * The search merges whatever a cut removes. It cannot merge exits that end the run and so are not
   * shown, two ways out of an own time that is cut, or the choices of a hidden state.
   */
  static boolean arePossible(Net net) {

    Outline outline = net.outline();
    Tally tally = Tally.of(net);
    boolean hidesExits =
        net.problem().to().stream().anyMatch(uri -> outline.isScope(outline.number(uri)));
    Set<Integer> left = new HashSet<>();
    for (Step step : net.steps()) {
      boolean twoWaysOut =
          step.kind() == Step.Kind.LEAVE && step.ticks() > 0 && !left.add(step.element());
      if ((twoWaysOut || hidesExits) && step.strand().canBeCut()) {
        return true;
      }
      if (step.choice() != null
          && step.successors().size() > 1
          && step.successors().stream()
              .anyMatch(
                  next -> next.isVisit() && tally.stored(next.element()) == StoredElements.NONE)) {
        return true;
      }
    }
    return false;
  }

  void add(Route route) {
    StringBuilder shown = new StringBuilder();
    route.walk(
        (step, start, seconds) -> {
          if (step.isVisit() && tally.stored(step.element()) != StoredElements.NONE) {
            shown
                .append((char) (tally.stored(step.element()) >>> 16))
                .append((char) tally.stored(step.element()));
          }
        });
    int before = routes.size();
    routes.merge(shown.toString(), route, Route::plus);
    found |= routes.size() == before;
  }

  boolean found() {
    return found;
  }

  double probability() {
    return routes.values().stream().mapToDouble(Route::probability).sum();
  }

  /** Most probable first. */
  List<Route> routes() {
    return routes.values().stream()
        .sorted(Comparator.comparingDouble(Route::probability).reversed())
        .toList();
  }
}
