package org.wql.engine.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Operator;
import org.wql.engine.base.Options;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.paths.PathSearch;
import org.wql.engine.paths.RunPath;
import org.wql.engine.plan.Expression;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * A path search under way.
 *
 * @param reach under GIVEN REACHED, what its probabilities are divided by
 */
record RunningSearch(
    BlockNet net,
    PathSearch paths,
    @Nullable Figure reach,
    Map<Expression, Function<RunPath, String>> writers) {
  RunningSearch(BlockNet net, PathSearch paths, @Nullable Figure reach) {
    this(net, paths, reach, new HashMap<>());
  }

  String text(Expression column, RunPath path) {
    return writers.computeIfAbsent(column, key -> PathText.of(net, key).writer()).apply(path);
  }

  double divisor() {
    return reach == null ? 1 : reach.value();
  }

  /** Of the paths that were read so far. */
  double coverage() {
    return Math.min(1, paths.coverage() / divisor());
  }

  Figure probability(RunPath route) {
    Figure own = Figure.exact(route.probability());
    return reach == null ? own : own.apply(Operator.DIVIDED, reach);
  }

  MethodOutcome soFar() {
    Solution solution =
        new Solution(
            Options.Method.PATHS,
            Figure.exact(paths.coverage()),
            List.of(),
            Map.of(),
            List.of(),
            paths.count(),
            paths.warnings());
    return new MethodOutcome(
        solution,
        "Rows that list paths always come from the search.",
        reach,
        coverage(),
        net.steeredStates());
  }
}
