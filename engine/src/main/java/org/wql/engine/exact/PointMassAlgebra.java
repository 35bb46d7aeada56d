package org.wql.engine.exact;

import com.carrotsearch.hppc.LongDoubleHashMap;
import java.util.Arrays;
import java.util.List;
import org.wql.engine.base.Declined;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.numbers.DiscreteDistribution;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/**
 * Distributions as lists of their values, convolved term by term. It is exact, costs the product of
 * the two lengths for a sum, and declines once the lists grow long.
 */
final class PointMassAlgebra implements DistributionAlgebra<PointMasses> {
  private static final long WORK = 3_000_000;
  private static final double NANOS_PER_WORK = 20;

  /** Relative to the whole distribution. Thousands of these are still lost in rounding. */
  private static final double NEGLIGIBLE = 1e-22;

  private static final long LARGEST = Long.MAX_VALUE / 4;

  private final Ticks ticks;
  private final long horizon;
  private final WorkBudget budget;

  /**
   * @param horizon larger values are not listed; infinite unless no value is negative
   * @param patience how many times the usual work it may take
   */
  PointMassAlgebra(Ticks ticks, double horizon, Watchdog watchdog, int patience) {
    this.ticks = ticks;
    this.horizon = (long) Math.min((double) LARGEST, Math.ceil(horizon * ticks.perUnit()) + 1);
    budget =
        new WorkBudget(watchdog, WORK * patience, 0, "A sum can take too many different values.");
  }

  /** About how long its work so far took. */
  double nanos() {
    return NANOS_PER_WORK * (double) budget.spent();
  }

  @Override
  public PointMasses of(Distribution value) {
    DiscreteDistribution discrete = value.discrete();
    if (discrete == null) {
      throw new Declined("A cost in a race between regions is a continuous distribution.");
    }
    Sum sum = new Sum(discrete.size());
    for (int i = 0; i < discrete.size(); i++) {
      sum.add(ticks.of(discrete.value(i)), discrete.probability(i));
    }
    return sum.atoms(0);
  }

  @Override
  public PointMasses scaled(PointMasses value, double factor) {
    return factor == 1 ? value : value.scaled(factor);
  }

  @Override
  public PointMasses either(PointMasses first, PointMasses second) {
    Sum sum = new Sum((long) first.size() + second.size());
    for (PointMasses part : List.of(first, second)) {
      for (int i = 0; i < part.size(); i++) {
        sum.add(part.at(i), part.mass(i));
      }
    }
    return sum.atoms(first.unlisted() + second.unlisted());
  }

  @Override
  public PointMasses sequence(PointMasses first, PointMasses second) {
    if (isNothing(first) || isNothing(second)) {
      return isNothing(first) ? scaled(second, first.mass(0)) : scaled(first, second.mass(0));
    }
    Sum sum = new Sum((long) first.size() * second.size());
    for (int i = 0; i < first.size(); i++) {
      for (int j = 0; j < second.size(); j++) {
        sum.add(first.at(i) + second.at(j), first.mass(i) * second.mass(j));
      }
    }
    return sum.atoms(unlistedInEither(first, second));
  }

  private static boolean isNothing(PointMasses atoms) {
    return atoms.size() == 1 && atoms.at(0) == 0 && atoms.unlisted() == 0;
  }

  private static double unlistedInEither(PointMasses first, PointMasses second) {
    return first.unlisted() * (second.listed() + second.unlisted())
        + first.listed() * second.unlisted();
  }

  @Override
  public PointMasses maximum(PointMasses first, PointMasses second) {
    Sum sum = new Sum((long) first.size() + second.size());
    double firstBelow = 0;
    double secondBelow = 0;
    for (int i = 0, j = 0; i < first.size() || j < second.size(); ) {
      if (j == second.size() || (i < first.size() && first.at(i) <= second.at(j))) {
        sum.add(first.at(i), first.mass(i) * secondBelow);
        firstBelow += first.mass(i++);
      } else {
        sum.add(second.at(j), second.mass(j) * firstBelow);
        secondBelow += second.mass(j++);
      }
    }
    return sum.atoms(unlistedInEither(first, second));
  }

  /** 1 + A + A² + … as (1 + A)(1 + A²)(1 + A⁴)…, once the rounds that add nothing are taken out. */
  @Override
  public PointMasses repeated(PointMasses loop, double leaving) {
    Sum moving = new Sum(loop.size());
    for (int i = 0; i < loop.size(); i++) {
      moving.add(loop.at(i), loop.at(i) == 0 ? 0 : loop.mass(i));
    }
    PointMasses power = moving.atoms(loop.unlisted());
    double progress = leaving + power.listed() + power.unlisted();
    power = power.scaled(1 / progress);
    PointMasses all = PointMasses.single(0).scaled(1 / progress);
    while (power.listed() > NEGLIGIBLE) {
      all = either(all, sequence(all, power));
      power = sequence(power, power);
    }
    Sum result = new Sum(all.size());
    for (int i = 0; i < all.size(); i++) {
      result.add(all.at(i), all.mass(i));
    }
    // The rounds not yet multiplied in have a share of the whole that equals the last power's mass.
    return result.atoms(all.unlisted() + (power.listed() + power.unlisted()) / leaving);
  }

  /** Collects masses in any order. */
  private final class Sum {
    private final LongDoubleHashMap masses = new LongDoubleHashMap();
    private double total;
    private double beyond;

    Sum(long work) {
      budget.spend(work);
    }

    void add(long at, double mass) {
      total += mass;
      if (at < -LARGEST) {
        throw new Declined("A sum is too large to list its values.");
      } else if (at > horizon) {
        beyond += mass;
      } else if (mass > 0) {
        masses.addTo(at, mass);
      }
    }

    PointMasses atoms(double unlisted) {
      long[] at = masses.keys().toArray();
      budget.spend(2L * at.length);
      Arrays.sort(at);
      double[] mass = new double[at.length];
      int kept = 0;
      for (long each : at) {
        mass[kept] = masses.get(each);
        if (mass[kept] < NEGLIGIBLE * total) {
          beyond += mass[kept];
        } else {
          at[kept++] = each;
        }
      }
      return new PointMasses(Arrays.copyOf(at, kept), Arrays.copyOf(mass, kept), beyond + unlisted);
    }
  }
}
