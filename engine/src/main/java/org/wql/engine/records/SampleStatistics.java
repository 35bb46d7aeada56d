package org.wql.engine.records;

import com.carrotsearch.hppc.DoubleArrayList;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.plan.Expression;

/** The figures of a sample. Each costs one pass, and a percentile a sort. */
public final class SampleStatistics {
  private SampleStatistics() {}

  /**
   * Null for an empty sample. The deviation is that of the sample itself, and a percentile is one
   * of its values.
   */
  public static @Nullable Double of(Expression.SampleStatistic statistic, double[] sample) {
    if (sample.length == 0) {
      return null;
    }
    DoubleSummaryStatistics summary = Arrays.stream(sample).summaryStatistics();
    double mean = summary.getAverage();
    return switch (statistic.kind()) {
      case MIN -> summary.getMin();
      case MAX -> summary.getMax();
      case SUM -> summary.getSum();
      case MEAN, SHARE -> mean;
      case STDDEV ->
          Math.sqrt(Arrays.stream(sample).map(x -> (x - mean) * (x - mean)).sum() / sample.length);
      case PERCENTILE ->
          Arrays.stream(sample).sorted().toArray()[position(statistic.rank(), sample.length)];
    };
  }

  /**
   * Where the smallest value lies that at least this percentage of a sorted sample does not exceed.
   */
  public static int position(double rank, int size) {
    int count =
        BigDecimal.valueOf(rank)
            .multiply(BigDecimal.valueOf(size))
            .movePointLeft(2)
            .setScale(0, RoundingMode.CEILING)
            .intValue();
    return Math.max(count, 1) - 1;
  }

  /** The numbers among some values. True counts as 1 and false as 0. */
  public static double[] numbers(List<@Nullable Object> values) {
    DoubleArrayList numbers = new DoubleArrayList(values.size());
    for (Object value : values) {
      if (value instanceof Double number) {
        numbers.add(number);
      } else if (value instanceof Boolean flag) {
        numbers.add(flag ? 1 : 0);
      }
    }
    return numbers.toArray();
  }
}
