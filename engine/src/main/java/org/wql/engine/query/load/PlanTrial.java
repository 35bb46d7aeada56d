package org.wql.engine.query.load;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.load.LoadSample;
import org.wql.engine.load.PrecisionRule;
import org.wql.engine.load.SampledValue;
import org.wql.engine.load.StoppingRule;
import org.wql.engine.model.Resource;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.result.Heading;

/** Simulates one staffing plan for as long as it takes to tell whether it meets the targets. */
final class PlanTrial implements StoppingRule {
  /** The errors by which a run that has not settled must miss a target to be given up. */
  private static final int FAR = 2;

  private static final long FEWEST_CASES = 10_000;

  private final List<LoadQuery.Target> targets;
  private final List<Resource> sized;
  private final PrecisionRule precise;

  PlanTrial(List<LoadQuery.Target> targets, List<Resource> sized, PrecisionRule precise) {
    this.targets = targets;
    this.sized = sized;
    this.precise = precise;
  }

  /** A target's value; for one about each resource, the worst. Null if nothing was seen of it. */
  @Nullable SampledValue achieved(LoadSample sample, LoadQuery.Target target) {
    return (target.perResource()
            ? sized.stream().map(LoadSample.Key::of)
            : Stream.of(LoadSample.Key.TOTAL))
        .map(row -> sample.value(target.value(), row, sample))
        .filter(Objects::nonNull)
        .max(Comparator.comparingDouble(value -> excess(value, target)))
        .orElse(null);
  }

  /** By how much the value lies on the wrong side of the bound. */
  private static double excess(SampledValue value, LoadQuery.Target target) {
    return (target.comparison().holds(-1) ? 1 : -1) * (value.value() - target.bound());
  }

  /** 0 if all targets are met, and otherwise the sum of the shares by which they are missed. */
  double shortfall(LoadSample sample) {
    double sum = 0;
    for (LoadQuery.Target target : targets) {
      SampledValue value = achieved(sample, target);
      if (value == null) {
        sum += target.perResource() ? 0 : 1;
      } else if (!target.comparison().holds(Decimals.compare(value.value(), target.bound()))) {
        sum +=
            Double.MIN_NORMAL
                + excess(value, target) / (target.bound() == 0 ? 1 : Math.abs(target.bound()));
      }
    }
    return sum;
  }

  /** Whether the intervals settle it: one target is surely missed, or all are surely met. */
  boolean isDecided(LoadSample sample) {
    return misses(sample, 1)
        || targets.stream()
            .allMatch(
                target -> {
                  SampledValue value = achieved(sample, target);
                  return value == null
                      || value.error()
                          <= Math.abs(excess(value, target)) + 1e-9 * Math.abs(target.bound());
                });
  }

  private boolean misses(LoadSample sample, int errors) {
    return targets.stream()
        .anyMatch(
            target -> {
              SampledValue value = achieved(sample, target);
              return value != null
                  && excess(value, target)
                      > errors * value.error() + 1e-9 * Math.abs(target.bound());
            });
  }

  @Override
  public double growth(List<LoadSample> samples, double affordable) {
    return isDecided(samples.get(0)) ? 0 : Math.min(2, precise.growth(samples, affordable));
  }

  /** A system that starts empty only gets slower, so a time that is too long already stays so. */
  @Override
  public boolean isMoot(List<LoadSample> samples) {
    List<LoadQuery.Target> ceilings =
        targets.stream()
            .filter(
                target ->
                    target.comparison().holds(-1)
                        && ColumnEvaluator.unit(target.value()) == Heading.Unit.TIME
                        && !(target.value() instanceof Expression.BinaryOperation))
            .toList();
    return new PlanTrial(ceilings, sized, precise).misses(samples.get(0), FAR);
  }

  @Override
  public long fewestCases() {
    return Math.min(FEWEST_CASES, precise.fewestCases());
  }
}
