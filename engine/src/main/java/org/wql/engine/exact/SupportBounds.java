package org.wql.engine.exact;

import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Support;

/** The least and the greatest value that a sum can take, however improbable. */
final class SupportBounds implements DistributionAlgebra<Support> {
  @Override
  public Support of(Distribution value) {
    return value.support();
  }

  @Override
  public Support scaled(Support value, double factor) {
    return value;
  }

  @Override
  public Support either(Support first, Support second) {
    return first.or(second);
  }

  @Override
  public Support sequence(Support first, Support second) {
    return new Support(first.lowest() + second.lowest(), first.highest() + second.highest());
  }

  @Override
  public Support maximum(Support first, Support second) {
    return new Support(
        Math.max(first.lowest(), second.lowest()), Math.max(first.highest(), second.highest()));
  }

  @Override
  public Support repeated(Support loop, double leaving) {
    return new Support(
        loop.lowest() < 0 ? Double.NEGATIVE_INFINITY : 0,
        loop.highest() > 0 ? Double.POSITIVE_INFINITY : 0);
  }
}
