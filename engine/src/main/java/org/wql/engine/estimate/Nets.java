package org.wql.engine.estimate;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Limits;
import org.wql.engine.compile.Net;
import org.wql.engine.model.Measure;
import org.wql.engine.rules.Problem;

/**
 * The latest compilations of a workflow as it is stored, kept for as long as it stays unchanged.
 */
final class Nets {
  private static final int MOST_KEPT = 4;

  private record Key(
      @Nullable String from,
      Set<String> to,
      boolean givenReached,
      List<Measure> measures,
      boolean meansOnly,
      int nesting) {}

  private final Map<Key, Net> kept = new ConcurrentHashMap<>();

  private Nets() {}

  static Net compile(Problem problem, List<Measure> measures, boolean meansOnly, Limits limits) {
    if (!problem.rules().areAsStored()) {
      return new Net(problem, measures, meansOnly, limits);
    }
    Map<Key, Net> kept =
        problem.unfolding().workflow().derived(Nets.class, workflow -> new Nets()).kept;
    Key key =
        new Key(
            problem.from(),
            problem.to(),
            problem.givenReached(),
            measures,
            meansOnly,
            limits.nesting());
    Net net = kept.get(key);
    if (net == null) {
      net = new Net(problem, measures, meansOnly, limits);
      if (kept.size() >= MOST_KEPT) {
        kept.clear();
      }
      kept.put(key, net);
    }
    return net;
  }
}
