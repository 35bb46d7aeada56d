package org.wql.engine.exact;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Comparison;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;

/**
 * The mean and variance of the longest of some independent regions: the sum of their times, which
 * is known exactly, less their {@link OverlapMoments}. The overlap ends with the second longest
 * region, so one heavy tail costs nothing. It needs the distribution of each region up to there.
 */
final class MaximumMoments {
  record Moments(double mean, double variance) {}

  /** A region's runs with one ending, and the moments of their time. */
  record Region(AbsorbingChain chain, ExitOutcome ending, double mean, double variance) {
    double square() {
      return variance + mean * mean;
    }
  }

  /** What is known of a maximum: its moments, or else two overlaps that enclose the true one. */
  private record Known(@Nullable Moments moments, OverlapMoments least, OverlapMoments most) {}

  private static final OverlapMoments NONE = new OverlapMoments(0, 0);
  private static final double EXACT = 1e-13;
  private static final int MOST_DOUBLINGS = 40;

  private final Supplier<DistributionBounds> bounds;
  private final double precision;
  private final boolean wantsVariance;
  private final Map<Map.Entry<ChainState, ExitOutcome>, Known> known = new HashMap<>();
  private boolean exact = true;

  MaximumMoments(Supplier<DistributionBounds> bounds, double precision, boolean wantsDeviation) {
    this.bounds = bounds;
    // A deviation is a difference of moments, so it needs finer ones.
    this.precision = wantsDeviation ? precision / 8 : precision / 2;
    this.wantsVariance = wantsDeviation;
  }

  /** Whether the upper and the lower end have been the same so far. */
  boolean isExact() {
    return exact;
  }

  /** The upper end must be asked for first, since its moments bound what lies past the horizon. */
  Moments of(ChainState block, ExitOutcome ending, List<Region> all, boolean upper) {
    List<Region> regions = all.stream().filter(region -> region.mean() > 0).toList();
    if (regions.size() < 2) {
      return regions.isEmpty()
          ? new Moments(0, 0)
          : new Moments(regions.get(0).mean(), regions.get(0).variance());
    }
    Known maximum = known.computeIfAbsent(Map.entry(block, ending), key -> find(regions));
    Moments moments = maximum.moments();
    return moments != null ? moments : less(regions, upper ? maximum.least() : maximum.most());
  }

  private static Moments less(List<Region> regions, OverlapMoments overlap) {
    double mean = regions.stream().mapToDouble(Region::mean).sum() - overlap.mean();
    return new Moments(
        mean, regions.stream().mapToDouble(Region::square).sum() - overlap.square() - mean * mean);
  }

  private Known find(List<Region> regions) {
    List<DistributionBounds.BoundedPart> parts =
        regions.stream()
            .map(region -> new DistributionBounds.BoundedPart(region.chain(), region.ending()))
            .toList();
    double[] means = regions.stream().mapToDouble(Region::mean).sorted().toArray();
    double longest = means[means.length - 1];
    double start = 2 * means[means.length - 2];
    double horizon = 4 * start;
    for (int doubling = 0; doubling < MOST_DOUBLINGS; doubling++, horizon *= 2) {
      List<DistributionBounds.Bracket> distributions =
          bounds.get().exact(parts, horizon).orElse(null);
      if (distributions == null) {
        break;
      }
      List<TruncatedDistribution> listed =
          distributions.stream().map(DistributionBounds.Bracket::low).toList();
      if (listed.stream().allMatch(distribution -> distribution.unlisted() < 1e-19)) {
        return new Known(direct(listed), NONE, NONE);
      }
      OverlapMoments overlap = OverlapMoments.of(listed, horizon);
      Moments moments = less(regions, overlap);
      OverlapMoments tail = tail(regions, distributions, horizon);
      boolean cancels = wantsVariance && moments.variance() < 1e-4 * longest * longest;
      if (tail.mean() <= EXACT * longest
          && tail.square() <= EXACT * longest * longest
          && !cancels) {
        return new Known(null, overlap, overlap);
      }
    }
    exact = false;
    return onGrid(regions, parts, start, longest);
  }

  private Known onGrid(
      List<Region> regions,
      List<DistributionBounds.BoundedPart> parts,
      double start,
      double longest) {
    double horizon = start;
    int cells = DistributionBounds.FEWEST_CELLS;
    for (int doublings = 0; ; ) {
      List<DistributionBounds.Bracket> distributions = bounds.get().onGrid(parts, horizon, cells);
      OverlapMoments tail = tail(regions, distributions, horizon);
      double slack =
          distributions.stream().mapToDouble(distribution -> distribution.high().slack()).sum()
              * horizon;
      OverlapMoments least =
          OverlapMoments.of(
                  distributions.stream().map(DistributionBounds.Bracket::low).toList(), horizon)
              .plus(new OverlapMoments(-slack, -slack * horizon));
      OverlapMoments most =
          OverlapMoments.of(
                  distributions.stream().map(DistributionBounds.Bracket::high).toList(), horizon)
              .plus(tail)
              .plus(new OverlapMoments(slack, slack * horizon));
      Moments moments = less(regions, least);
      double allowed = precision * Math.max(longest, less(regions, most).mean());
      // Rounding shifts every value, and the square of that shift ends up in the variance.
      allowed =
          wantsVariance && moments.variance() > 0
              ? Math.min(allowed, Math.sqrt(precision * moments.variance()))
              : allowed;
      boolean reachesFar =
          tail.mean() <= allowed / 20
              && (!wantsVariance || tail.square() <= allowed * longest / 20);
      if (!reachesFar && doublings++ < MOST_DOUBLINGS && horizon / cells < longest / 8) {
        horizon *= 1.5;
        continue;
      }
      int finer =
          bounds
              .get()
              .finer(
                  cells,
                  (most.mean() - least.mean() - (reachesFar ? 0 : tail.mean())) / 2 / allowed,
                  horizon);
      if (finer <= cells) {
        return new Known(null, least, most);
      }
      cells = finer;
    }
  }

  /** At least the overlap past the horizon: for each pair, one still runs while the other lasts. */
  private static OverlapMoments tail(
      List<Region> regions, List<DistributionBounds.Bracket> distributions, double horizon) {
    double[] running = new double[regions.size()];
    OverlapMoments[] rest = new OverlapMoments[regions.size()];
    OverlapMoments tail = NONE;
    for (int i = 0; i < rest.length; i++) {
      Region region = regions.get(i);
      OverlapMoments soFar = OverlapMoments.capped(distributions.get(i).low(), horizon);
      running[i] =
          distributions.get(i).high().chance(Comparison.GREATER, horizon)
              + distributions.get(i).high().slack();
      rest[i] =
          new OverlapMoments(
              Math.max(0, region.mean() - soFar.mean()),
              Math.max(0, region.square() - soFar.square()));
      for (int j = 0; j < i; j++) {
        tail =
            tail.plus(
                new OverlapMoments(
                    Math.min(running[i] * rest[j].mean(), running[j] * rest[i].mean()),
                    Math.min(running[i] * rest[j].square(), running[j] * rest[i].square())));
      }
    }
    return tail;
  }

  /** From whole distributions, which spares a constant time the rounding of a difference. */
  private static Moments direct(List<TruncatedDistribution> distributions) {
    double[] times =
        distributions.stream()
            .flatMapToDouble(
                distribution ->
                    IntStream.range(0, distribution.size()).mapToDouble(distribution::value))
            .sorted()
            .distinct()
            .toArray();
    double[] masses = new double[times.length];
    masses[0] = 1;
    for (TruncatedDistribution distribution : distributions) {
      double earlier = 0;
      double through = 0;
      for (int at = 0, next = 0; at < times.length; at++) {
        double own = 0;
        for (; next < distribution.size() && distribution.value(next) <= times[at]; next++) {
          own += distribution.mass(next);
        }
        through += own;
        double before = masses[at];
        masses[at] = before * through + earlier * own;
        earlier += before;
      }
    }
    double total = Arrays.stream(masses).sum();
    double mean =
        IntStream.range(0, times.length).mapToDouble(at -> masses[at] / total * times[at]).sum();
    return new Moments(
        mean,
        IntStream.range(0, times.length)
            .mapToDouble(at -> masses[at] / total * Math.pow(times[at] - mean, 2))
            .sum());
  }
}
