package org.wql.engine.model;

import static org.wql.engine.model.WeeklySchedule.MILLIS_PER_WEEK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.wql.engine.model.WeeklySchedule.Period;

/**
 * A step function over the week by the local clock, such as the units on shift or a rate of
 * arrivals.
 *
 * @param steps ascending; they cover the week, and neighbours differ in their level
 */
public record WeeklyProfile(List<Level> steps) {
  /** The value of the function during one period. */
  public record Level(Period period, double level) {}

  public WeeklyProfile {
    steps = List.copyOf(steps);
  }

  /** The sum of some parts, each of which has a level during its schedule and is 0 outside it. */
  public static <T> WeeklyProfile sum(
      List<T> parts, ToDoubleFunction<T> level, Function<T, WeeklySchedule> during) {
    long[] edges =
        LongStream.concat(
                LongStream.of(0, MILLIS_PER_WEEK),
                parts.stream()
                    .flatMap(part -> during.apply(part).periods().stream())
                    .flatMapToLong(period -> LongStream.of(period.start(), period.end())))
            .distinct()
            .sorted()
            .toArray();
    double[] sums = new double[edges.length - 1];
    for (T part : parts) {
      for (Period period : during.apply(part).periods()) {
        for (int i = Arrays.binarySearch(edges, period.start()); edges[i] < period.end(); i++) {
          sums[i] += level.applyAsDouble(part);
        }
      }
    }
    List<Level> steps = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= sums.length; i++) {
      if (i == sums.length || sums[i] != sums[first]) {
        steps.add(new Level(new Period(edges[first], edges[i]), sums[first]));
        first = i;
      }
    }
    return new WeeklyProfile(steps);
  }

  public boolean isConstant() {
    return steps.size() == 1;
  }

  public double max() {
    return steps.stream().mapToDouble(Level::level).max().orElseThrow();
  }

  public double mean() {
    return steps.stream()
        .mapToDouble(
            step ->
                step.level()
                    * ((step.period().end() - step.period().start()) / (double) MILLIS_PER_WEEK))
        .sum();
  }
}
