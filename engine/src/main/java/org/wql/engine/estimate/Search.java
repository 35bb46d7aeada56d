package org.wql.engine.estimate;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Net;
import org.wql.engine.guard.Operator;
import org.wql.engine.paths.PathSearch;
import org.wql.engine.paths.Route;
import org.wql.engine.plan.Options;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * A path search under way.
 *
 * @param reach under GIVEN REACHED, what its probabilities are divided by
 */
record Search(Net net, PathSearch paths, @Nullable Figure reach) {
  double divisor() {
    return reach == null ? 1 : reach.value();
  }

  /** Of the paths that were read so far. */
  double coverage() {
    return Math.min(1, paths.coverage() / divisor());
  }

  Figure probability(Route route) {
    Figure own = Figure.exact(route.probability());
    return reach == null ? own : own.apply(Operator.DIVIDED, reach);
  }

  Answer sofar() {
    Solution solution =
        new Solution(
            Options.Method.PATHS,
            Figure.exact(paths.coverage()),
            List.of(),
            Map.of(),
            List.of(),
            paths.count(),
            paths.warnings());
    return new Answer(
        solution,
        "Rows that list paths always come from the search.",
        reach,
        coverage(),
        net.steeredStates());
  }
}
