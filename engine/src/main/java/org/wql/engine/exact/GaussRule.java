package org.wql.engine.exact;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss–Legendre quadrature on [−1, 1]. With n points it is exact up to degree 2n − 1. */
final class GaussRule {
  static final int MOST_POINTS = ChebyshevSpline.DEGREE + 2;
  private static final GaussRule[] RULES = rules();

  final double[] points;
  final double[] weights;

  private GaussRule(GaussIntegrator rule) {
    points = IntStream.range(0, rule.getNumberOfPoints()).mapToDouble(rule::getPoint).toArray();
    weights = IntStream.range(0, points.length).mapToDouble(rule::getWeight).toArray();
  }

  private static GaussRule[] rules() {
    GaussIntegratorFactory factory = new GaussIntegratorFactory();
    return IntStream.rangeClosed(1, MOST_POINTS)
        .mapToObj(count -> new GaussRule(factory.legendre(count)))
        .toArray(GaussRule[]::new);
  }

  static GaussRule exactFor(int degree) {
    return RULES[degree / 2];
  }

  double integral(DoubleUnaryOperator function, double from, double to) {
    double half = (to - from) / 2;
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      sum += weights[i] * function.applyAsDouble(from + half * (1 + points[i]));
    }
    return sum * half;
  }
}
