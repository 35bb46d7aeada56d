package org.wql.engine.analysis;

import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.Problem;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;

/** The latest compilations of a workflow, kept while it stays unchanged and memory is not short. */
final class NetCache {
  private static final int MOST_KEPT = 4;
  private static final long BYTES_PER_ELEMENT = 300;

  private record NetKey(
      @Nullable String from,
      Set<String> to,
      boolean givenReached,
      List<Measure> measures,
      boolean meansOnly,
      int nesting) {}

  private final Map<NetKey, SoftReference<BlockNet>> kept = new ConcurrentHashMap<>();

  private NetCache() {}

  static BlockNet compile(
      Problem problem, List<Measure> measures, boolean meansOnly, Execution execution) {
    if (!problem.rules().areAsStored()) {
      return fresh(problem, measures, meansOnly, execution);
    }
    Map<NetKey, SoftReference<BlockNet>> kept =
        problem.unfolding().workflow().derived(NetCache.class, workflow -> new NetCache()).kept;
    NetKey key =
        new NetKey(
            problem.from(),
            problem.to(),
            problem.givenReached(),
            measures,
            meansOnly,
            execution.limits().nesting());
    SoftReference<BlockNet> known = kept.get(key);
    BlockNet net = known == null ? null : known.get();
    if (net == null) {
      net = fresh(problem, measures, meansOnly, execution);
      if (kept.size() >= MOST_KEPT) {
        kept.clear();
      }
      kept.put(key, new SoftReference<>(net));
    }
    return net;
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
