package org.wql.engine.exact;

import java.util.Arrays;
import org.wql.engine.numbers.Ticks;

/** Masses at whole numbers of ticks, ascending. */
final class PointMasses {
  private final long[] at;
  private final double[] mass;
  private final double unlisted;

  /**
   * @param unlisted the mass that lies past the horizon, or was too small to keep
   */
  PointMasses(long[] at, double[] mass, double unlisted) {
    this.at = at;
    this.mass = mass;
    this.unlisted = unlisted;
  }

  static PointMasses single(long at) {
    return new PointMasses(new long[] {at}, new double[] {1}, 0);
  }

  int size() {
    return at.length;
  }

  long at(int index) {
    return at[index];
  }

  double mass(int index) {
    return mass[index];
  }

  double unlisted() {
    return unlisted;
  }

  double listed() {
    double sum = 0;
    for (double each : mass) {
      sum += each;
    }
    return sum;
  }

  PointMasses scaled(double factor) {
    double[] scaled = new double[mass.length];
    Arrays.setAll(scaled, index -> mass[index] * factor);
    return new PointMasses(at, scaled, unlisted * factor);
  }

  TruncatedDistribution distribution(Ticks ticks) {
    return new TruncatedDistribution(
        Arrays.stream(at).mapToDouble(value -> ticks.value((double) value)).toArray(),
        mass,
        unlisted,
        0);
  }
}
