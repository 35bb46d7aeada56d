package org.wql.engine.load;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.plan.LoadQuery;

/**
 * The sums of one replication, or of several short ones. Its size does not grow with their length.
 */
final class Tally {
  /** Of all cases, or those of one stream or hour. */
  static final class CaseSums {
    /** All that ended, those that got to FROM, and those that got to the end. */
    long finished;

    long started;
    long cases;

    /** The time that was observed, and its integral of the cases in progress. */
    double seconds;

    double caseSeconds;
    final double[] sums;
    final double[] squares;
    final long[] within;
    final @Nullable ValueHistogram[] histograms;

    CaseSums(Observables wanted) {
      sums = new double[wanted.measures().size()];
      squares = new double[sums.length];
      within = new long[wanted.thresholds().size()];
      histograms =
          wanted.measures().stream()
              .map(each -> wanted.wantsPercentiles(each) ? new ValueHistogram() : null)
              .toArray(ValueHistogram[]::new);
    }
  }

  static final class StateSums {
    long visits;
    long cases;

    /** The latest case that visited it, counted from 1. */
    long latestCase;

    final double[] sums;

    StateSums(int measures) {
      sums = new double[measures];
    }
  }

  /** Of one resource, in all or in one hour. */
  static final class PoolSums {
    double busySeconds;
    double shiftSeconds;
    double queueSeconds;
    long requests;
    double waiting;
    double pay;
  }

  final CaseSums total;

  /** One for each stream or hour, if rows are. */
  final List<CaseSums> groups;

  final List<StateSums> states;
  final List<PoolSums> pools;

  /** By resource, and within it by hour. */
  final List<PoolSums> poolHours;

  Tally(Observables wanted, LoadScenario scenario) {
    LoadQuery.Grouping grouping = wanted.grouping();
    int resources = scenario.load().resources().size();
    total = new CaseSums(wanted);
    groups =
        several(
            wanted.isHourly()
                ? LocalClock.HOURS
                : grouping == LoadQuery.Grouping.STREAM ? scenario.streams().size() : 0,
            () -> new CaseSums(wanted));
    states =
        several(
            grouping == LoadQuery.Grouping.STATE
                ? scenario.scenario().request().workflow().states().size()
                : 0,
            () -> new StateSums(wanted.measures().size()));
    pools = several(resources, PoolSums::new);
    poolHours =
        several(
            grouping == LoadQuery.Grouping.RESOURCE_AND_HOUR ? resources * LocalClock.HOURS : 0,
            PoolSums::new);
  }

  private static <T> List<T> several(int count, Supplier<T> item) {
    return Stream.generate(item).limit(count).toList();
  }

  long bytes() {
    long buckets =
        Stream.concat(Stream.of(total), groups.stream())
            .flatMap(sums -> Arrays.stream(sums.histograms))
            .filter(Objects::nonNull)
            .mapToLong(ValueHistogram::buckets)
            .sum();
    return buckets * ValueHistogram.BYTES_PER_BUCKET
        + 200L * groups.size()
        + 80L * (states.size() + pools.size() + poolHours.size());
  }
}
