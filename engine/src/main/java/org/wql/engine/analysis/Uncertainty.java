package org.wql.engine.analysis;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.simulation.Simulator;
import org.wql.engine.solution.Figure;

/** How far off the figures that were shown can be, by column. */
public final class Uncertainty {
  private static final double EXACT = 1e-9;

  private final Map<String, Double> errors = new LinkedHashMap<>();
  private final Map<String, Figure> figures = new LinkedHashMap<>();
  private final Set<String> unbounded = new LinkedHashSet<>();
  private long rows;

  public void countRow() {
    rows++;
  }

  public void note(String column, @Nullable Object value) {
    if (value instanceof Map<?, ?> costs) {
      costs.forEach((name, cost) -> note(column + "." + name, cost));
    } else if (value instanceof Figure figure) {

      if (Double.isInfinite(figure.value())) {
        unbounded.add(column);
      } else if (figure.error() > EXACT * Math.abs(figure.value())
          && figure.error() > errors.getOrDefault(column, 0.0)) {
        errors.put(column, figure.error());
        figures.put(column, figure);
      }
    }
  }

  /**
   * One row's intervals are given as they are; of several rows, the largest error in each column.
   */
  public void addTo(Map<String, Object> info, boolean simulated, Collection<String> warnings) {
    Map<String, Object> bounds = new LinkedHashMap<>();
    Map<String, Object> intervals = new LinkedHashMap<>();
    figures.forEach(
        (column, figure) -> {
          if (!Double.isFinite(figure.error())) {
            warnings.add("There is no telling how far off " + column + " is.");
          } else if (simulated && rows == 1) {
            intervals.put(column, List.of(figure.low(), figure.high()));
          } else {
            bounds.put(column, figure.error());
          }
        });
    unbounded.forEach(
        column ->
            warnings.add(
                column + " is null, because a loop or a distribution leaves it no limit."));
    if (simulated) {
      info.put("confidence", Simulator.CONFIDENCE);
      info.put("intervals", intervals);
    }
    if (!bounds.isEmpty()) {
      info.put("bounds", bounds);
    }
  }
}
