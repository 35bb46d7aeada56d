package org.wql.engine.discovery;

import com.carrotsearch.hppc.LongIntHashMap;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.replay.SpanAllocation;

/**
 * Finds how cases arrive: at regular gaps within opening hours, or else as a Poisson process whose
 * rate changes over the week only where the log shows that it does.
 */
final class ArrivalMiner {
  private static final int LEAST_GAPS = 10;

  /** Gaps that vary less, by their coefficient of variation, are not those of a Poisson process. */
  private static final double REGULAR = 0.75;

  /** The log-likelihood that one more rate must gain. */
  private static final double PENALTY = 6;

  private final double[] starts;

  private ArrivalMiner(double[] starts) {
    this.starts = starts;
  }

  /** None if all cases start at once. */
  static List<ArrivalStream> mine(List<CaseRecord> records, ZoneId zone) {
    double[] starts =
        records.stream()
            .mapToDouble(record -> SpanAllocation.seconds(record.trace().start()))
            .map(start -> start + WeekSlots.shift(start, zone))
            .sorted()
            .toArray();
    if (starts[0] == starts[starts.length - 1]) {
      return List.of();
    }
    ArrivalMiner miner = new ArrivalMiner(starts);
    return List.of(new ArrivalStream(miner.regular().orElseGet(miner::poisson)));
  }

  private Optional<ArrivalProcess> regular() {
    double[] all =
        IntStream.range(1, starts.length)
            .mapToDouble(i -> starts[i] - starts[i - 1])
            .sorted()
            .toArray();
    double typical = all[all.length / 2];
    WeekSlots hours = OpeningHours.of(starts, new double[0], Math.max(3600, 2 * typical));
    double[] gaps =
        IntStream.range(1, starts.length)
            .filter(i -> hours.nextChange(starts[i - 1]) > starts[i])
            .mapToDouble(i -> starts[i] - starts[i - 1])
            .toArray();
    if (gaps.length < Math.max(LEAST_GAPS, all.length / 2) || typical == 0) {
      return Optional.empty();
    }
    double mean = Arrays.stream(gaps).average().orElseThrow();
    double variance =
        Arrays.stream(gaps).map(gap -> (gap - mean) * (gap - mean)).sum() / gaps.length;
    // A few Poisson gaps can look regular by chance.
    if (Math.sqrt(variance) / mean > Math.min(REGULAR, 1 - 2.5 / Math.sqrt(gaps.length))) {
      return Optional.empty();
    }
    double[] alike =
        Arrays.stream(gaps).filter(gap -> Math.abs(gap - typical) <= 0.01 * typical).toArray();
    Value gap =
        alike.length >= 0.9 * gaps.length
            ? new Value.Constant(
                Math.rint(1000 * Arrays.stream(alike).average().orElseThrow()) / 1000)
            : ElementTimes.observed(gaps);
    return Optional.of(new ArrivalProcess.Gaps(gap, rounded(hours, gap.lowest())));
  }

  /** The last case of a day comes up to a gap before closing, which is more often on the hour. */
  private WeeklySchedule rounded(WeekSlots hours, double shortestGap) {
    double[] earliestNext = new double[WeekSlots.PER_WEEK];
    Arrays.fill(earliestNext, Double.POSITIVE_INFINITY);
    for (double start : starts) {
      int slot = WeekSlots.slot(start);
      earliestNext[slot] = Math.min(earliestNext[slot], start % WeekSlots.SECONDS + shortestGap);
    }
    return WeekSlots.schedule(
        slot ->
            hours.units(slot) > 0
                || (slot % 4 == 3
                    && hours.units(slot - 1) > 0
                    && earliestNext[slot - 1] >= 2 * WeekSlots.SECONDS));
  }

  private ArrivalProcess poisson() {
    double[] counts = new double[WeekSlots.PER_WEEK];
    double[] exposure = new double[WeekSlots.PER_WEEK];
    Arrays.stream(starts).skip(1).forEach(start -> counts[WeekSlots.slot(start)]++);
    for (int slot = 0; slot < exposure.length; slot++) {
      exposure[slot] = hoursUntil(starts[starts.length - 1], slot) - hoursUntil(starts[0], slot);
    }
    double days = (starts[starts.length - 1] - starts[0]) / WeekSlots.DAY;
    int[] dayGroup =
        days < 7
            ? new int[7]
            : segments(
                sums(counts, 7, slot -> slot / WeekSlots.PER_DAY),
                sums(exposure, 7, slot -> slot / WeekSlots.PER_DAY),
                dispersion(WeekSlots.PER_DAY));
    // Days of one stretch share their pattern over the day.
    IntUnaryOperator cell =
        slot -> dayGroup[slot / WeekSlots.PER_DAY] * WeekSlots.PER_DAY + slot % WeekSlots.PER_DAY;
    double[] cellCounts = sums(counts, WeekSlots.PER_WEEK, cell);
    double[] cellExposure = sums(exposure, WeekSlots.PER_WEEK, cell);
    int[] part = new int[WeekSlots.PER_WEEK];
    double dispersion = dispersion(4);
    for (int from = 0; from < part.length; from += WeekSlots.PER_DAY) {
      int to = from + WeekSlots.PER_DAY;
      int[] own =
          days < 2
              ? new int[WeekSlots.PER_DAY]
              : segments(
                  Arrays.copyOfRange(cellCounts, from, to),
                  Arrays.copyOfRange(cellExposure, from, to),
                  dispersion);
      for (int i = 0; i < own.length; i++) {
        part[from + i] = from + own[i];
      }
    }
    IntUnaryOperator partOf = slot -> part[cell.applyAsInt(slot)];
    double[] cases = sums(counts, WeekSlots.PER_WEEK, partOf);
    double[] hours = sums(exposure, WeekSlots.PER_WEEK, partOf);
    return new ArrivalProcess.Poisson(
        IntStream.range(0, cases.length)
            .filter(each -> cases[each] > 0 && hours[each] > 0)
            .mapToObj(
                each ->
                    new ArrivalProcess.Rate(
                        new BigDecimal(cases[each] / hours[each], new MathContext(4)).doubleValue(),
                        WeekSlots.schedule(slot -> partOf.applyAsInt(slot) == each)))
            .toList());
  }

  /** The hours that the clock has spent in a slot of the week up to an instant. */
  private static double hoursUntil(double instant, int slot) {
    double weeks = Math.floor(instant / WeekSlots.WEEK);
    double into = instant - weeks * WeekSlots.WEEK - (double) slot * WeekSlots.SECONDS;
    return (weeks * WeekSlots.SECONDS + Math.max(0, Math.min(WeekSlots.SECONDS, into))) / 3600;
  }

  private static double[] sums(double[] bySlot, int groups, IntUnaryOperator groupOf) {
    double[] sums = new double[groups];
    for (int slot = 0; slot < bySlot.length; slot++) {
      sums[groupOf.applyAsInt(slot)] += bySlot[slot];
    }
    return sums;
  }

  /**
   * How much more than Poisson counts those of a window of so many slots vary from one week to the
   * next. Bursts would otherwise pass for a rhythm.
   */
  private double dispersion(int slots) {
    long perWeek = WeekSlots.PER_WEEK / slots;
    LongIntHashMap counts = new LongIntHashMap();
    Arrays.stream(starts)
        .forEach(start -> counts.addTo((long) Math.floor(start / WeekSlots.SECONDS / slots), 1));
    long first = (long) Math.floor(starts[0] / WeekSlots.SECONDS / slots);
    long last = (long) Math.floor(starts[starts.length - 1] / WeekSlots.SECONDS / slots);
    double squares = 0;
    double sum = 0;
    for (long window : counts.keys().toArray()) {
      double own = counts.get(window);
      if (window + perWeek < last && window > first) {
        squares += own * (own - 2.0 * counts.get(window + perWeek));
        sum += own;
      }
      if (window - perWeek > first && window < last) {
        squares += own * own;
        sum += own;
      }
    }
    return sum == 0 ? 1 : Math.max(1, squares / sum);
  }

  /**
   * For each cell, the first cell of its stretch of equal rate, by optimal partitioning (Jackson
   * and others, 2005) in quadratic time.
   */
  private static int[] segments(double[] counts, double[] exposure, double dispersion) {
    double[] best = new double[counts.length + 1];
    int[] from = new int[counts.length + 1];
    for (int end = 1; end <= counts.length; end++) {
      best[end] = Double.NEGATIVE_INFINITY;
      double cases = 0;
      double hours = 0;
      for (int start = end - 1; start >= 0; start--) {
        cases += counts[start];
        hours += exposure[start];
        double likelihood = cases > 0 && hours > 0 ? cases * Math.log(cases / hours) : 0;
        double score = best[start] + likelihood / dispersion - PENALTY;
        if (score >= best[end]) {
          best[end] = score;
          from[end] = start;
        }
      }
    }
    int[] first = new int[counts.length];
    for (int end = counts.length; end > 0; end = from[end]) {
      Arrays.fill(first, from[end], end, from[end]);
    }
    return first;
  }
}
