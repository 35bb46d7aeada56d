package org.wql.engine.analysis;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Problem;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;

/** The latest compilations of the workflow that runs, which live as long as it does. */
final class NetCache {
  private static final long BYTES_PER_ELEMENT = 300;

  /** The rules count by identity, and are null where no variable or decision changes them. */
  private record ProblemKey(
      @Nullable ChoiceRules rules, @Nullable String from, Set<String> to, boolean givenReached) {
    static ProblemKey of(Problem problem) {
      return new ProblemKey(
          problem.rules().areUnbound() ? null : problem.rules(),
          problem.from(),
          problem.to(),
          problem.givenReached());
    }
  }

  private record NetKey(
      ProblemKey problem, List<Measure> measures, boolean meansOnly, int nesting) {}

  private final RecentResults<NetKey, BlockNet> nets = new RecentResults<>();

  private NetCache() {}

  private static RecentResults<NetKey, BlockNet> of(Problem problem) {
    return problem.unfolding().workflow().derived(NetCache.class, workflow -> new NetCache()).nets;
  }

  /**
   * One query's variables do not push the nets of a stored workflow out, which later queries share.
   */
  @SuppressWarnings(
      "ReferenceEquality") // Equal would do, but takes a walk over the whole workflow.
  static BlockNet compile(
      Problem problem, List<Measure> measures, boolean meansOnly, Execution execution) {
    if (!problem.rules().areUnbound()
        && problem.unfolding().workflow() == problem.unfolding().stored()) {
      return fresh(problem, measures, meansOnly, execution);
    }
    NetKey key =
        new NetKey(ProblemKey.of(problem), measures, meansOnly, execution.limits().nesting());
    BlockNet net = of(problem).get(key);
    if (net == null) {
      net = fresh(problem, measures, meansOnly, execution);
      of(problem).put(key, net);
    }
    return net;
  }

  /** A net of this problem for any measures, if one is at hand. */
  static @Nullable BlockNet any(Problem problem) {
    return of(problem).any(key -> key.problem().equals(ProblemKey.of(problem)));
  }

  /** A net too large for the transaction is refused before it is built. */
  private static BlockNet fresh(
      Problem problem, List<Measure> measures, boolean meansOnly, Execution execution) {
    Workflow workflow = problem.unfolding().workflow();
    long bytes = BYTES_PER_ELEMENT * (workflow.states().size() + workflow.transitions().size());
    execution.watchdog().check();
    execution.watchdog().charge(bytes);
    try {
      return new BlockNet(problem, measures, meansOnly, execution.limits());
    } finally {
      execution.watchdog().charge(-bytes);
    }
  }
}
