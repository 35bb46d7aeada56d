package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Statistic;

/**
 * Percentiles and tail probabilities from many starts of one chain, such as the places of all open
 * cases. One elimination on a grid serves every start, so the cost grows with the spread of their
 * scales and not with their number: coarse grids find the scale of each figure, then each fine grid
 * serves the largest that is left and all that are within a factor of two or as easily met.
 */
final class JointRefinement {
  /** A pass that narrows the cells by less than this has met the limit on work. */
  private static final double PROGRESS = 0.7;

  private static final double MARGIN = 1.1;

  /** A figure whose bounds are this wide, relative to it, has no known scale yet. */
  private static final double VAGUE = 0.25;

  /** Exact values are worth this many times the cells that the precision needs. */
  private static final int EXACTNESS = 4;

  private static final class Wanted {
    final QuantileRefinement start;
    final Statistic statistic;
    final double leastHorizon;
    double horizon;
    double triedWidth = Double.POSITIVE_INFINITY;
    double neededWidth;

    Wanted(QuantileRefinement start, Statistic statistic) {
      this.start = start;
      this.statistic = statistic;
      horizon = start.horizon(statistic);
      leastHorizon = horizon * 1e-12;
    }
  }

  private final DistributionBounds bounds;
  private final List<Statistic> statistics;
  private final Set<Wanted> open = new LinkedHashSet<>();
  private final Map<QuantileRefinement, Map<Statistic, Figure>> figures = new HashMap<>();

  /**
   * The statistics are percentiles strictly between 0 and 100, and probabilities, of one measure.
   */
  JointRefinement(
      DistributionBounds bounds, List<QuantileRefinement> starts, List<Statistic> statistics) {
    this.bounds = bounds;
    this.statistics = statistics;
    starts.forEach(
        start -> statistics.forEach(statistic -> open.add(new Wanted(start, statistic))));
    List<DistributionBounds.Bracket> exact =
        bounds
            .exact(starts.stream().map(QuantileRefinement::part).toList(), farthest(open))
            .orElse(List.of());
    for (int i = 0; i < exact.size(); i++) {
      for (Statistic statistic : statistics) {
        figuresOf(starts.get(i)).put(statistic, starts.get(i).read(statistic, exact.get(i)));
      }
    }
    if (exact.isEmpty()) {
      refine();
    }
  }

  Map<Statistic, Figure> figuresOf(QuantileRefinement start) {
    return figures.computeIfAbsent(start, key -> new HashMap<>());
  }

  private static double farthest(Collection<Wanted> some) {
    return some.stream().mapToDouble(wanted -> wanted.horizon).max().orElse(0);
  }

  private void refine() {
    List<Wanted> vague = pass(List.copyOf(open), DistributionBounds.FEWEST_CELLS);
    int most = bounds.mostCells();
    while (!vague.isEmpty()) {
      vague = pass(vague, DistributionBounds.FEWEST_CELLS);
    }
    while (!open.isEmpty()) {
      double horizon = farthest(open);
      double width =
          open.stream()
              .filter(wanted -> wanted.horizon >= horizon / 2)
              .mapToDouble(wanted -> wanted.neededWidth)
              .min()
              .orElseThrow();
      double needed = horizon / width;
      int cells =
          bounds.finer(
              needed,
              horizon,
              (int)
                  Math.min(most, Long.highestOneBit((long) (EXACTNESS * Math.min(most, needed)))));
      pass(
          open.stream()
              .filter(
                  wanted -> wanted.horizon >= horizon / 2 || wanted.neededWidth >= horizon / cells)
              .toList(),
          cells);
    }
  }

  /** Returns the figures whose scale another coarse grid would tell better. */
  private List<Wanted> pass(List<Wanted> group, int cells) {
    double horizon = farthest(group);
    List<DistributionBounds.BoundedPart> parts =
        group.stream().map(wanted -> wanted.start.part()).distinct().toList();
    Iterator<DistributionBounds.Bracket> found =
        bounds.onGrid(parts, Math.max(horizon, Double.MIN_NORMAL), cells, statistics).iterator();
    Map<DistributionBounds.BoundedPart, DistributionBounds.Bracket> brackets = new HashMap<>();
    parts.forEach(part -> brackets.put(part, found.next()));
    double width = horizon / cells;
    List<Wanted> vague = new ArrayList<>();
    for (Wanted wanted : group) {
      Figure figure =
          wanted.start.read(
              wanted.statistic, Objects.requireNonNull(brackets.get(wanted.start.part())));
      figuresOf(wanted.start)
          .merge(wanted.statistic, figure, (old, next) -> next.error() < old.error() ? next : old);
      double shortfall = wanted.start.shortfall(wanted.statistic, figure);
      boolean stalled = wanted.horizon == horizon && width > PROGRESS * wanted.triedWidth;
      if (wanted.statistic instanceof Statistic.Quantile) {
        wanted.horizon = Math.min(wanted.horizon, Math.max(figure.high(), wanted.leastHorizon));
      }
      wanted.triedWidth = Math.min(width, wanted.triedWidth);
      wanted.neededWidth = width / (MARGIN * shortfall);
      if (!(shortfall > 1) || stalled) {
        open.remove(wanted);
      } else if (wanted.horizon < horizon / 2 && figure.error() > VAGUE * figure.value()) {
        vague.add(wanted);
      }
    }
    return vague;
  }
}
