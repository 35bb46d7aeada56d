package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wql.engine.base.Declined;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.model.Measure;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.RunProfile;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/** Answers to nine digits, or with bounds that hold where a distribution lies on a grid. */
public final class ExactSolver {
  /** A race follows a loop until this much probability is left. */
  static final double NEGLIGIBLE = 1e-20;

  static final ExitOutcome SUCCESS = new ExitOutcome(ParallelBlock.COMPLETION, VisitCounts.NONE);

  private final ChainSystem chains;
  private final BlockNet net;
  private final Demand demand;
  private final double precision;
  private final RaceDistributions raceDistributions;
  private final Map<Integer, DistributionBounds> bounds = new HashMap<>();

  private ExactSolver(ChainSystem chains, Demand demand, double precision) {
    this.chains = chains;
    this.demand = demand;
    this.precision = precision;
    net = chains.net();
    raceDistributions = new RaceDistributions(chains);
  }

  /**
   * Solves a net once.
   *
   * @throws Declined if the model is of a kind or size that only simulation can answer
   */
  public static Solution solve(
      BlockNet net, Demand demand, double precision, Limits limits, Watchdog watchdog) {
    return solve(
        net,
        limits,
        watchdog,
        TimeAllowance.unlimited(),
        chains -> new ExactSolver(chains, demand, precision).solution());
  }

  /**
   * As {@link #solve}, but it also declines where it is not cheap and another method is quicker.
   *
   * @param rival the nanoseconds that the other method would take
   */
  public static Solution solveIfQuicker(
      BlockNet net,
      Demand demand,
      double precision,
      Limits limits,
      Watchdog watchdog,
      ToDoubleFunction<RunProfile> rival) {
    return solve(
        net,
        limits,
        watchdog,
        TimeAllowance.limited(),
        chains -> {
          if (chains.top().blocks().length > 0 || !demand.spread().isEmpty()) {
            WorkEstimate estimate = new WorkEstimate(chains, demand, precision);
            chains.allowance().competeWith(() -> rival.applyAsDouble(estimate.profile()));
            chains.allowance().expect(estimate.nanos());
          }
          return new ExactSolver(chains, demand, precision).solution();
        });
  }

  /**
   * The totals and statistics from each of these states on, all from one elimination. They are
   * top-level states that a run visits at most once. One from which no run succeeds has no entry.
   */
  public static Map<String, Solution> fromEach(
      List<String> starts,
      BlockNet net,
      Demand demand,
      double precision,
      Limits limits,
      Watchdog watchdog) {
    return solve(
        net,
        limits,
        watchdog,
        TimeAllowance.unlimited(),
        chains ->
            new BackwardSolution(
                    chains, demand, precision, new ExactSolver(chains, demand, precision)::bounds)
                .from(Set.copyOf(starts)));
  }

  /**
   * Prepares for changes of single inputs.
   *
   * @param demand of means alone, which {@link #solve} has answered for this net
   */
  public static MeanSensitivity sensitivity(
      BlockNet net, Demand demand, double precision, Limits limits, Watchdog watchdog) {
    return solve(
        net,
        limits,
        watchdog,
        TimeAllowance.unlimited(),
        chains -> new ExactSolver(chains, demand, precision).sensitivity());
  }

  private static <T> T solve(
      BlockNet net,
      Limits limits,
      Watchdog watchdog,
      TimeAllowance allowance,
      Function<ChainSystem, T> answer) {
    // What a race neglects matters if success is as rare, or an outer loop repeats it as often.
    for (double negligible : new double[] {NEGLIGIBLE, 1e-40, 1e-290}) {
      ChainSystem chains = new ChainSystem(net, limits, watchdog, negligible, allowance);
      try {
        AbsorptionProbabilities absorption = chains.top().absorption();
        if (absorption.endings().isEmpty() && absorption.error() > 0) {
          break;
        } else if (absorption.neglected() <= 1e-13 * absorption.ofCompletion()
            || (absorption.endings().isEmpty() && absorption.neglected() < 1e-280)) {
          return answer.apply(chains);
        }
      } catch (ArithmeticException e) {
        throw new Declined("The times in a race add up to more than can be compared exactly.");
      } finally {
        chains.release();
      }
    }
    throw new Declined("Success is too improbable to compute with.");
  }

  private DistributionBounds bounds(int measure) {
    return bounds.computeIfAbsent(
        measure, key -> new DistributionBounds(chains, measure, raceDistributions));
  }

  private Solution solution() {
    AbsorbingChain top = chains.top();
    if (top.absorption().endings().isEmpty()) {
      throw net.cannotFinish();
    }
    double success =
        top.absorption().failure() == 0 ? 1 : Math.min(1, top.absorption().ofCompletion());
    double scale = net.problem().givenReached() ? 1 : success;
    boolean wantsDeviation =
        demand.spread().contains(new Statistic.StandardDeviation(Measure.TIME));
    MaximumMoments maxima = new MaximumMoments(() -> bounds(0), precision, wantsDeviation);
    ElementSums upperRows = new ElementSums(net, demand);
    Expectations upperEnds = new Expectations(chains, demand, maxima, true);
    RunMeasure upper = upperEnds.thread(top, SUCCESS, upperRows);
    ElementSums lowerRows = maxima.isExact() ? upperRows : new ElementSums(net, demand);
    RunMeasure lower =
        maxima.isExact()
            ? upper
            : new Expectations(chains, demand, maxima, false).thread(top, SUCCESS, lowerRows);
    List<Figure> totals = new ArrayList<>();
    for (int measure = 0; measure < demand.measures().size(); measure++) {
      if (!Double.isFinite(upper.mean()[measure])) {
        throw new WqlException(
            ErrorCode.VALUE,
            "The expected "
                + demand.measures().get(measure).name()
                + " is too large to compute with: a loop through "
                + busiest(top)
                + " almost never exits.");
      }
      totals.add(Figure.between(lower.mean()[measure], upper.mean()[measure]).times(scale));
    }
    Solution solution =
        new Solution(
            Options.Method.EXACT,
            Figure.exact(success),
            totals,
            spread(lower, upper),
            lowerRows.figures(upperRows, scale),
            0,
            List.of());
    return new InterpolationError(chains, demand, precision, () -> upperEnds.ahead(top, SUCCESS))
        .widened(solution, top.absorption().error());
  }

  private MeanSensitivity sensitivity() {
    MaximumMoments maxima = new MaximumMoments(() -> bounds(0), precision, false);
    double[][] upper = new Expectations(chains, demand, maxima, true).ahead(chains.top(), SUCCESS);
    double[][] lower =
        maxima.isExact()
            ? upper
            : new Expectations(chains, demand, maxima, false).ahead(chains.top(), SUCCESS);
    return new MeanSensitivity(
        chains, lower, upper, new InterpolationError(chains, demand, precision, () -> upper));
  }

  private String busiest(AbsorbingChain chain) {
    int node =
        IntStream.range(0, chain.size())
            .filter(each -> chain.chainState(each).step().isVisit())
            .boxed()
            .max(Comparator.comparingDouble(each -> chain.visits()[each]))
            .orElseThrow();
    return net.describe(chain.chainState(node).step().element());
  }

  private Map<Statistic, Figure> spread(RunMeasure lower, RunMeasure upper) {
    Map<Statistic, Figure> figures = new HashMap<>();
    demand.spread().stream()
        .collect(Collectors.groupingBy(demand::measureOf))
        .forEach(
            (measure, columns) -> {
              Figure deviation =
                  deviation(
                      lower.mean()[measure],
                      lower.variance()[measure],
                      upper.mean()[measure],
                      upper.variance()[measure]);
              QuantileRefinement spread =
                  new QuantileRefinement(
                      bounds(measure),
                      new DistributionBounds.BoundedPart(chains.top(), SUCCESS),
                      upper.mean()[measure],
                      deviation.high(),
                      precision);
              figures.put(
                  new Statistic.StandardDeviation(demand.measures().get(measure)), deviation);
              columns.stream()
                  .filter(column -> !(column instanceof Statistic.StandardDeviation))
                  .sorted(Comparator.comparingDouble(spread::horizon).reversed())
                  .forEachOrdered(
                      column -> figures.put(column, withinRace(column, spread.of(column))));
            });
    return figures;
  }

  /** A race that was not followed to its end knows no greatest value. */
  private Figure withinRace(Statistic column, Figure figure) {
    boolean open =
        column instanceof Statistic.Quantile percentile
            && percentile.rank() == 100
            && chains.top().absorption().neglected() > 0;
    return open ? new Figure(figure.value(), figure.low(), Double.POSITIVE_INFINITY) : figure;
  }

  /** The mean and the mean square each lie between their two ends; the variance need not. */
  static Figure deviation(double lowMean, double low, double highMean, double high) {
    double gap = (highMean - lowMean) * (highMean + lowMean);
    return new Figure(
        Math.sqrt(Math.max(0, (low + high) / 2)),
        Math.sqrt(Math.max(0, low - gap)),
        Math.sqrt(Math.max(0, high + gap)));
  }
}
