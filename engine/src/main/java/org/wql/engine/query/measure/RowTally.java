package org.wql.engine.query.measure;

import java.util.AbstractList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Trail;
import org.wql.engine.plan.Expression;
import org.wql.engine.records.Observation;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;

/**
 * What was counted for one row of MEASURE.
 *
 * @param sums of time and costs, of which a column shows the mean
 * @param divisor the number of cases or steps that the sums are over
 * @param sample the cases, steps or visits behind the row; may be empty if no column needs them
 * @param stepKeys the values of the keys that differ between the steps of a case
 */
record RowTally(
    Map<Expression.Field, @Nullable Object> fields,
    AmountSum sums,
    int divisor,
    List<Observation> sample,
    List<@Nullable Object> stepKeys,
    Supplier<List<Trail>> drawing) {

  /** A row whose sample is whole cases. */
  static RowTally ofCases(
      Map<Expression.Field, @Nullable Object> fields,
      List<CaseSegment> segments,
      Supplier<List<Trail>> drawing) {
    AmountSum sums = new AmountSum();
    segments.forEach(segment -> sums.add(segment.micros(), segment.costs()));
    return new RowTally(fields, sums, segments.size(), cases(segments), List.of(), drawing);
  }

  /** A view, which takes no memory. */
  static List<Observation> cases(List<CaseSegment> segments) {
    return new AbstractList<>() {
      @Override
      public Observation get(int index) {
        return Observation.ofCase(segments.get(index).record(), segments.get(index));
      }

      @Override
      public int size() {
        return segments.size();
      }
    };
  }

  static Map<Expression.Field, @Nullable Object> counts(int cases, int allCases) {
    Map<Expression.Field, @Nullable Object> fields = new EnumMap<>(Expression.Field.class);
    fields.put(Expression.Field.CASES, (long) cases);
    fields.put(Expression.Field.PROBABILITY, allCases == 0 ? null : (double) cases / allCases);
    return fields;
  }

  @Nullable Double mean(Measure measure) {
    return divisor == 0 ? null : sums.of(measure) / divisor;
  }
}
