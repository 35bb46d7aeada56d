package org.wql.engine.query.measure;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Trail;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.SegmentFinder;

/**
 * What was counted for one row of MEASURE.
 *
 * @param sums over the given number of cases, so that a column shows their mean
 * @param spans the cases behind a total, for its percentiles
 * @param group the value of the GROUP BY variable
 */
record RowTally(
    Map<Field, @Nullable Object> fields,
    AmountSum sums,
    int cases,
    List<CaseSegment> spans,
    @Nullable Object group,
    Supplier<List<Trail>> drawing) {

  /** The total over the cases that started, of which some got to the end. */
  static RowTally total(List<SegmentFinder.Start> starts, int allCases, @Nullable Object group) {
    List<CaseSegment> spans =
        starts.stream().map(SegmentFinder.Start::span).filter(Objects::nonNull).toList();
    AmountSum sums = new AmountSum();
    spans.forEach(span -> sums.add(span.micros(), span.costs()));
    Map<Field, @Nullable Object> fields = counts(spans.size(), allCases);
    fields.put(Field.STARTED, (long) starts.size());
    fields.put(Field.REACH, starts.isEmpty() ? null : (double) spans.size() / starts.size());
    fields.put(Field.RECORD, starts.size() == 1 ? starts.get(0).record().name() : null);
    return new RowTally(fields, sums, spans.size(), spans, group, List::of);
  }

  static Map<Field, @Nullable Object> counts(int cases, int allCases) {
    Map<Field, @Nullable Object> fields = new EnumMap<>(Field.class);
    fields.put(Field.CASES, (long) cases);
    fields.put(Field.PROBABILITY, allCases == 0 ? null : (double) cases / allCases);
    return fields;
  }

  @Nullable Double mean(Measure measure) {
    return cases == 0 ? null : sums.of(measure) / cases;
  }

  /** Null where there is no case to tell. */
  @Nullable Double figure(Expression column) {
    if (column instanceof Expression.Amount amount) {
      return mean(amount.measure());
    } else if (column instanceof Field field) {
      return fields.get(field) instanceof Number number ? number.doubleValue() : null;
    } else if (spans.isEmpty()) {
      return null;
    } else if (column instanceof Expression.Percentile percentile) {
      int rank =
          BigDecimal.valueOf(percentile.rank())
              .multiply(BigDecimal.valueOf(spans.size()))
              .movePointLeft(2)
              .setScale(0, RoundingMode.CEILING)
              .intValue();
      return amounts(percentile.measure()).sorted().toArray()[Math.max(rank, 1) - 1];
    } else if (column instanceof Expression.Stddev stddev) {
      double mean = sums.of(stddev.measure()) / cases;
      return Math.sqrt(amounts(stddev.measure()).map(x -> (x - mean) * (x - mean)).sum() / cases);
    } else if (column instanceof Expression.Chance chance) {
      return (double)
              amounts(chance.measure())
                  .filter(x -> chance.comparison().holds(sign(x, chance.bound())))
                  .count()
          / cases;
    }
    return null;
  }

  /** Costs that add up to the bound in decimals may miss it by a rounding error in binary. */
  private static int sign(double amount, double bound) {
    return Math.abs(amount - bound) <= 16 * Math.ulp(bound) ? 0 : Double.compare(amount, bound);
  }

  private DoubleStream amounts(Measure measure) {
    return spans.stream().mapToDouble(span -> span.amount(measure));
  }
}
