package org.wql.engine.exact;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.wql.engine.base.Declined;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.numbers.DiscreteDistribution;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Support;
import org.wql.engine.numbers.Ticks;
import org.wql.engine.solution.Statistic;

/**
 * Finds the distributions of one measure: as lists of values where that is cheap, else enclosed
 * between a stochastically smaller and a stochastically larger one on a grid.
 */
final class DistributionBounds {
  /**
   * The true values are no smaller than those of the one distribution, and no larger than the
   * other's.
   */
  record Bracket(TruncatedDistribution low, TruncatedDistribution high, double horizon) {}

  /** The runs of a chain from one node that have one ending. */
  record BoundedPart(AbsorbingChain chain, ExitOutcome ending, int start) {
    BoundedPart(AbsorbingChain chain, ExitOutcome ending) {
      this(chain, ending, chain.start());
    }

    double probability() {
      return chain.towards(ending)[start];
    }

    /** How far off a probability is, given that ending. */
    double error() {
      return 2 * chain.error(start) / probability();
    }
  }

  static final double NANOS_PER_GRID_WORK = 2.5;

  static final int FEWEST_CELLS = 1 << 10;
  private static final int MOST_CELLS = 1 << 20;

  /** In cells that one pass writes; some seconds. */
  private static final long GRID_WORK = 1_000_000_000;

  private static final long BYTES_PER_DISTRIBUTION_CELL = 48;

  private final ChainSystem chains;
  private final int measure;
  private final RaceDistributions raceDistributions;
  private final Collection<Distribution> values;
  private final double lattice;
  private final boolean mayBeNegative;
  private final boolean allDiscrete;
  private long affordableCells;

  /** Of the last grid, which a finer one repeats. */
  private double nanosPerCell;

  DistributionBounds(ChainSystem chains, int measure, RaceDistributions raceDistributions) {
    this.chains = chains;
    this.measure = measure;
    this.raceDistributions = raceDistributions;
    values = chains.net().amounts().all(measure);
    lattice = lattice(raceDistributions.ticks(measure));
    allDiscrete = values.stream().allMatch(value -> value.discrete() != null);
    mayBeNegative =
        values.stream()
            .anyMatch(
                value ->
                    value.below(0, -Double.MIN_VALUE) > (value.discrete() == null ? 1e-15 : 0));
  }

  private double lattice(Ticks ticks) {
    long divisor = 0;
    for (Distribution value : values) {
      DiscreteDistribution discrete = value.discrete();
      for (int i = 0; discrete != null && i < discrete.size(); i++) {
        divisor = ArithmeticUtils.gcd(divisor, ticks.of(discrete.value(i)));
      }
    }
    return ticks.value((double) divisor);
  }

  boolean mayBeNegative() {
    return mayBeNegative;
  }

  /** Empty if a value is continuous, or the sums are too many to list. */
  Optional<List<Bracket>> exact(List<BoundedPart> parts, double wanted) {
    double horizon = mayBeNegative() ? Double.POSITIVE_INFINITY : wanted;
    Ticks ticks = raceDistributions.ticks(measure);
    PointMassAlgebra algebra =
        new PointMassAlgebra(
            ticks,
            horizon,
            chains.watchdog(),
            (int) parts.stream().map(BoundedPart::chain).distinct().count());
    RewardDistributions<PointMasses> distributions =
        new RewardDistributions<>(chains, measure, algebra, raceDistributions);
    try {
      return Optional.of(
          distributions.given(parts, (part, masses) -> masses.distribution(ticks)).stream()
              .map(distribution -> new Bracket(distribution, distribution, horizon))
              .toList());
    } catch (Declined e) {
      return Optional.empty();
    } finally {
      chains.allowance().spend(algebra.nanos());
    }
  }

  List<Bracket> onGrid(List<BoundedPart> parts, double horizon, int cells) {
    return onGrid(parts, horizon, cells, List.of());
  }

  /**
   * @param only the statistics that will be read, so that the other cells need not be kept; empty
   *     to keep all
   */
  List<Bracket> onGrid(List<BoundedPart> parts, double horizon, int cells, List<Statistic> only) {
    if (mayBeNegative()) {
      throw new Declined(
          "The cost \""
              + chains.net().amounts().measures().get(measure).name()
              + "\" can be negative and takes too many values to list.");
    }
    chains.allowance().expect(cells > FEWEST_CELLS ? nanosPerCell * cells : 0);
    Grid grid = new Grid(horizon, cells, lattice, chains.watchdog());
    List<TruncatedDistribution> low = rounded(parts, grid, false, only);
    List<TruncatedDistribution> high = rounded(parts, grid, true, only);
    return IntStream.range(0, parts.size())
        .mapToObj(part -> new Bracket(low.get(part), high.get(part), horizon))
        .toList();
  }

  private List<TruncatedDistribution> rounded(
      List<BoundedPart> parts, Grid grid, boolean up, List<Statistic> only) {
    WorkBudget budget =
        chains.budget(
            2 * GRID_WORK, 0, "The model is too large for its distribution to be put on a grid.");
    budget.keep(BYTES_PER_DISTRIBUTION_CELL * grid.cells() * (only.isEmpty() ? parts.size() : 1));
    GridAlgebra algebra = new GridAlgebra(grid, up, budget);
    RewardDistributions<GridAlgebra.Spectrum> distributions =
        new RewardDistributions<>(chains, measure, algebra, raceDistributions);
    List<TruncatedDistribution> rounded =
        distributions.given(
            parts,
            (part, spectrum) -> {
              TruncatedDistribution whole = algebra.distribution(spectrum, part.error());
              return only.isEmpty() ? whole : whole.reducedTo(only);
            });
    affordableCells =
        (long)
            (grid.cells()
                * Math.min((double) GRID_WORK / (double) budget.spent(), budget.roomToGrow()));
    budget.release();
    double nanos = NANOS_PER_GRID_WORK * (double) budget.spent();
    nanosPerCell = 2 * nanos / grid.cells();
    chains.allowance().spend(nanos);
    return rounded;
  }

  /**
   * The cells of a grid that is finer by the given factor, as far as the last one's work allows.
   */
  int finer(int cells, double factor, double horizon) {
    return finer(cells * factor, horizon, mostCells());
  }

  /** As many as the work of the last grid allows. */
  int mostCells() {
    return (int) Math.min(MOST_CELLS, Long.highestOneBit(affordableCells));
  }

  /** At least the needed cells, or enough for no rounding at all, but no more than the most. */
  int finer(double needed, double horizon, int most) {
    boolean canBeExact = lattice > 0 && horizon / lattice + 2 <= most && allDiscrete;
    double wanted = canBeExact ? horizon / lattice + 2 : needed;
    int finer = FEWEST_CELLS;
    while (finer < wanted && finer < most) {
      finer *= 2;
    }
    return finer;
  }

  Support extremes(BoundedPart part) {
    return new RewardDistributions<>(chains, measure, new SupportBounds(), raceDistributions)
        .given(List.of(part), (same, support) -> support)
        .get(0);
  }
}
