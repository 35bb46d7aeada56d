package org.wql.engine.patterns;

import java.util.BitSet;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Execution;
import org.wql.engine.plan.Options;

/** Works out the {@code probability} column, once for each pair of ends in a workflow. */
final class Chances {
  private final Consumer<String> warnings;

  Chances(Execution execution, Options options, Consumer<String> warnings) {
    this.warnings = warnings;
  }

  @Nullable Double of(Shape shape, int from, int to, BitSet avoided) {
    warnings.accept("This version has no estimator, so probability is null.");
    return null;
  }

  Map<String, Object> info() {
    return Map.of();
  }
}
