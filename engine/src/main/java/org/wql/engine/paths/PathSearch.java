package org.wql.engine.paths;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Declined;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.exact.ExactSolver;
import org.wql.engine.exact.HiddenRuns;
import org.wql.engine.solution.Demand;

/** The most probable paths of a net within the limits of the options, found as they are read. */
public final class PathSearch implements Iterator<RunPath> {
  private static final long WORK = 3_000_000;
  private static final long WORK_PER_PATH = 500;
  private static final int BYTES_PER_WORK = 80;

  /** Where two runs can look the same, at least so many are found before any path is listed. */
  private static final int LEAST_MERGED = 5000;

  private final BlockNet net;
  private final int maxPaths;
  private final double reach;
  private final double minProbability;
  private final WorkBudget budget;
  private final Supplier<RankedPaths> start;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final boolean mayRepeat;
  private @Nullable RankedPaths ranking;
  private @Nullable Iterator<RunPath> merged;
  private @Nullable RunPath next;
  private boolean stopped;
  private int taken;
  private int listed;
  private double coverage;

  /**
   * @param net compiled with means only
   * @param reach what probabilities are divided by before they are held against the minimum
   */
  public PathSearch(BlockNet net, Options options, double reach, Limits limits, Watchdog watchdog) {
    this.net = net;
    this.reach = reach;
    maxPaths = options.maxPaths();
    minProbability = options.minProbability() * reach * (1 - 1e-12);
    mayRepeat = EquivalentPathMerger.arePossible(net);
    budget =
        new WorkBudget(
            watchdog,
            WORK + WORK_PER_PATH * maxPaths + 20L * net.steps().size(),
            BYTES_PER_WORK,
            "It has too many runs to look through.");
    RankedPathsCache rankings =
        new RankedPathsCache(
            net, options.maxLength(), budget, new HiddenRuns(net, limits, watchdog));
    start =
        () ->
            rankings.thread(
                new ChainState(net.top().entry(), VisitCounts.NONE),
                ParallelBlock.COMPLETION,
                HiddenRuns.NEVER);
    if (!hasNext() && !stopped) {
      explainNoPath(options, limits, watchdog);
    }
  }

  /** Fails if no run succeeds at all, and warns if the limits are the cause. */
  private void explainNoPath(Options options, Limits limits, Watchdog watchdog) {
    try {
      ExactSolver.solve(net, Demand.SUCCESS, options.precision(), limits, watchdog);
    } catch (Declined e) {
      warnings.add("Perhaps no run gets to the end.");
    }
    warnings.add(
        "No path lies within maxLength = %d and minProbability = %s."
            .formatted(options.maxLength(), WqlText.number(options.minProbability())));
  }

  @Override
  public boolean hasNext() {
    if (next == null && listed < maxPaths) {
      if (mayRepeat && merged == null) {
        merged = merge().iterator();
      }
      RunPath found =
          merged == null ? find(minProbability) : merged.hasNext() ? merged.next() : null;
      next = found != null && found.probability() >= minProbability ? found : null;
    }
    return next != null;
  }

  @Override
  public RunPath next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    RunPath route = Objects.requireNonNull(next);
    next = null;
    listed++;
    coverage += route.probability();
    return route;
  }

  private @Nullable RunPath find(double least) {
    long mostCost = least > 0 ? PartialPath.cost(least) + 100_000 : RankedPaths.NONE - 1;
    try {
      if (ranking == null && !stopped) {
        ranking = start.get();
      }
      while (!stopped && ranking != null && ranking.bound(taken) <= mostCost) {
        if (ranking.has(taken)) {
          PartialPath partialPath = ranking.get(taken++);
          return new RunPath(net, partialPath, partialPath.probability());
        }
        ranking.work();
      }
    } catch (Declined | ArithmeticException e) {
      stop(
          e instanceof Declined declined
              ? declined.detail()
              : "Its times or improbabilities add up to more than can be compared exactly.");
    }
    return null;
  }

  private void stop(String reason) {
    stopped = true;
    if (taken == 0) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The path search reached its limit on work before it found a path of \"%s\". %s Totals need no search: leave out the path columns."
              .formatted(net.problem().unfolding().stored().label(), reason));
    }
    warnings.add(
        "The path search stopped early; the paths that it left out are no more probable than the last. "
            + reason);
  }

  private List<RunPath> merge() {
    EquivalentPathMerger merger = new EquivalentPathMerger(net);
    RunPath route = find(0);
    for (long wanted = Math.max(2L * maxPaths, LEAST_MERGED);
        route != null && taken < wanted;
        route = find(0)) {
      merger.add(route);
    }
    if (merger.found() && (route != null || stopped)) {
      double unseen = Math.max(0, 1 - merger.probability() / reach);
      if (route == null || route.probability() > 1e-15) {
        warnings.add(
            "Several runs make one path here, and only the %d most probable were added up. Together the probabilities may be too low by up to %s."
                .formatted(
                    taken,
                    WqlText.number(
                        new BigDecimal(unseen, new MathContext(2, RoundingMode.UP))
                            .doubleValue())));
      }
    }
    return merger.routes();
  }

  /** How many paths were read. */
  public int count() {
    return listed;
  }

  /** The probability of the paths that were read. */
  public double coverage() {
    return Math.min(1, coverage);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The units of work so far. */
  long work() {
    return budget.spent();
  }
}
