package org.wql.engine.discovery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.replay.CaseSegment;

/**
 * How long cases take, in seconds.
 *
 * @param percentiles one for each of the {@link #RANKS}
 */
public record TimeSummary(double mean, List<Double> percentiles) {
  public static final List<Double> RANKS = List.of(25.0, 50.0, 75.0, 90.0, 95.0);

  /** A model whose mean, median or 90th percentile is off by a larger share gets a warning. */
  static final double TOLERATED = 0.2;

  public TimeSummary {
    percentiles = List.copyOf(percentiles);
  }

  public static TimeSummary of(double[] seconds) {
    double[] sorted = Arrays.stream(seconds).sorted().toArray();
    return new TimeSummary(
        Arrays.stream(sorted).average().orElseThrow(),
        RANKS.stream()
            .map(rank -> sorted[(int) Math.ceil(rank * sorted.length / 100) - 1])
            .toList());
  }

  public static TimeSummary of(List<CaseRecord> cases) {
    return of(
        cases.stream().mapToDouble(each -> CaseSegment.whole(each).amount(Measure.TIME)).toArray());
  }

  public double median() {
    return percentiles.get(RANKS.indexOf(50.0));
  }

  public double p90() {
    return percentiles.get(RANKS.indexOf(90.0));
  }

  /** The largest share by which the mean, the median or the 90th percentile misses a log's. */
  double error(TimeSummary measured) {
    return Math.max(
        off(mean, measured.mean),
        Math.max(off(median(), measured.median()), off(p90(), measured.p90())));
  }

  /** The error, blended with that of all percentiles so that a lucky hit of three does not win. */
  double distance(TimeSummary measured) {
    double overall =
        IntStream.range(0, RANKS.size())
            .mapToDouble(i -> Math.min(1, off(percentiles.get(i), measured.percentiles.get(i))))
            .average()
            .orElseThrow();
    return (2 * Math.log1p(error(measured)) + overall) / 3;
  }

  /** The figures that miss a log's by more than is tolerated, in words; empty if none does. */
  public String misses(TimeSummary measured) {
    return Stream.of(
            miss("mean", mean, measured.mean),
            miss("median", median(), measured.median()),
            miss("90th percentile", p90(), measured.p90()))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(", "));
  }

  private static String miss(String figure, double own, double measured) {
    return off(own, measured) <= TOLERATED
        ? ""
        : "the %s is %d%% too %s"
            .formatted(
                figure, Math.round(100 * off(own, measured)), own > measured ? "long" : "short");
  }

  /** Less than a second is no difference worth a share. */
  private static double off(double own, double measured) {
    return Math.abs(own - measured) / Math.max(1, measured);
  }
}
