package org.wql.engine.load;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.base.Options;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.result.Heading;
import org.wql.engine.solution.Statistic;

/**
 * The options {@code precision} and {@code samples}. The precision is relative for the totals of
 * the measures that the columns are about, and absolute for shares.
 */
public final class PrecisionRule implements StoppingRule {
  private static final double DEFAULT = 0.01;

  private final Observables wanted;
  private final double precision;
  private final @Nullable Long cases;

  public PrecisionRule(Observables wanted, Options options) {
    this.wanted = wanted;
    precision = of(options);
    cases = options.samples();
  }

  static double of(Options options) {
    return options.isSet("precision") ? options.precision() : DEFAULT;
  }

  @Override
  public long fewestCases() {
    return cases != null ? cases : (long) Math.min(1e6, 10 / (precision * precision));
  }

  @Override
  public double growth(List<LoadSample> samples, double affordable) {
    double strict = shortfall(samples, 0);
    // Waiting that is rare takes too long to know to a share of itself, and matters beside the
    // time.
    return cases != null ? 0 : strict <= affordable ? strict : shortfall(samples, DEFAULT);
  }

  /** The warning for samples that miss the precision. */
  public Optional<String> missed(List<LoadSample> samples) {
    double shortfall = cases == null ? shortfall(samples, 0) : 0;
    return Optional.of(
            "A precision of %s would take too long to reach, so the intervals are wider. Waiting that is rare, or a load near 100%%, takes the longest."
                .formatted(OfferedLoad.percent(precision)))
        .filter(warning -> shortfall > 1);
  }

  /**
   * @param negligible the share of the time below which waiting counts as that much
   */
  private double shortfall(List<LoadSample> samples, double negligible) {
    double worst = 0;
    for (LoadSample sample : samples) {
      List<LoadSample.Key> totals =
          wanted.grouping() == LoadQuery.Grouping.STREAM
              ? sample.rows()
              : List.of(LoadSample.Key.TOTAL);
      for (LoadSample.Key row : totals) {
        SampledValue time = sample.value(new Expression.Amount(Measure.TIME), row);
        for (Measure measure :
            wanted.leaves().stream().flatMap(this::measures).distinct().toList()) {
          SampledValue total = sample.value(new Expression.Amount(measure), row);
          if (total != null && time != null && total.error() > 0) {
            double size =
                Math.max(
                    Math.abs(total.value()), measure.isWaiting() ? negligible * time.value() : 0);
            worst = Math.max(worst, total.error() / size);
          }
        }
      }
      for (Expression leaf : wanted.leaves()) {
        if (leaf != Expression.LoadField.LOAD
            && ColumnEvaluator.unit(leaf) == Heading.Unit.PROBABILITY) {
          for (LoadSample.Key row :
              wanted.resources() && leaf != Expression.LoadField.UTILIZATION
                  ? totals
                  : sample.rows()) {
            SampledValue share = sample.value(leaf, row);
            worst = Math.max(worst, share == null ? 0 : share.error());
          }
        }
      }
    }
    return Math.pow(worst / precision, 2);
  }

  /** By Little's law, a queue is as precise as the waiting, and the occupancy as the time. */
  private Stream<Measure> measures(Expression leaf) {
    if (leaf == Expression.Field.COSTS) {
      return wanted.costs().stream();
    } else if (leaf == Expression.LoadField.QUEUE || leaf == Expression.LoadField.OCCUPANCY) {
      return Stream.of(leaf == Expression.LoadField.QUEUE ? Measure.WAITING : Measure.TIME);
    } else if (leaf instanceof Expression.Amount amount) {
      return Stream.of(amount.measure());
    }
    return leaf instanceof Expression.Chance
        ? Stream.empty()
        : Stream.ofNullable(ColumnDemand.statisticOf(leaf)).map(Statistic::measure);
  }
}
