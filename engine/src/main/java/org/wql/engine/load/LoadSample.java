package org.wql.engine.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;

/** What the replications of one scenario show, row by row. */
public final class LoadSample {
  /** With 99% confidence, what was never seen happens less often than so many times. */
  private static final double UNSEEN = 5.3;

  /** Below this count, the scatter between replications understates the error of a share. */
  private static final int RARE = 50;

  /**
   * What a row is about. It is the same in every scenario.
   *
   * @param name the URI of a state, or the name of a resource or stream; null for all
   * @param hour of the week; -1 for all
   */
  public record Key(LoadQuery.Grouping grouping, @Nullable String name, int hour) {
    public static final Key TOTAL = new Key(LoadQuery.Grouping.TOTAL, null, -1);

    public static Key of(Resource resource) {
      return new Key(LoadQuery.Grouping.RESOURCE, resource.name(), -1);
    }
  }

  private final LoadScenario scenario;
  private final Observables wanted;

  /** Empty where nothing had to be simulated. */
  private final List<Tally> tallies;

  private final double warmUp;

  LoadSample(LoadScenario scenario, Observables wanted, List<Tally> tallies, double warmUp) {
    this.scenario = scenario;
    this.wanted = wanted;
    this.tallies = tallies;
    this.warmUp = warmUp;
  }

  /** For rows that ask only for the sizes and loads of resources. */
  public static LoadSample unsimulated(LoadScenario scenario, Observables wanted) {
    return new LoadSample(scenario, wanted, List.of(), 0);
  }

  public LoadScenario scenario() {
    return scenario;
  }

  public boolean isSimulated() {
    return !tallies.isEmpty();
  }

  /** The cases that were observed. */
  public long cases() {
    return tallies.stream().mapToLong(tally -> tally.total.finished).sum();
  }

  /** The seconds at the start of each replication that were left out. */
  public double warmUp() {
    return warmUp;
  }

  public List<Key> rows() {
    LoadQuery.Grouping grouping = wanted.grouping();
    List<State> states = scenario.scenario().request().workflow().states();
    Stream<String> resources = scenario.load().resources().stream().map(Resource::name);
    Function<@Nullable String, Stream<Key>> hours =
        name ->
            IntStream.range(0, LocalClock.HOURS).mapToObj(hour -> new Key(grouping, name, hour));
    Function<String, Key> named = name -> new Key(grouping, name, -1);
    return switch (grouping) {
      case TOTAL -> List.of(Key.TOTAL);
      case STATE ->
          IntStream.range(0, states.size())
              .filter(i -> tallies.stream().anyMatch(tally -> tally.states.get(i).visits > 0))
              .mapToObj(i -> named.apply(states.get(i).uri()))
              .toList();
      case RESOURCE -> resources.map(named).toList();
      case STREAM ->
          scenario.load().arrivals().stream().map(ArrivalStream::name).map(named).toList();
      case HOUR -> hours.apply(null).toList();
      case RESOURCE_AND_HOUR -> resources.flatMap(hours).toList();
    };
  }

  /**
   * A number in a row; null if no case or no time was seen for it.
   *
   * @param baseline the first scenario, for differences
   */
  public @Nullable SampledValue value(Expression column, Key row, LoadSample baseline) {
    if (column instanceof Expression.NumberLiteral literal) {
      return SampledValue.exact(literal.number());
    } else if (column instanceof Expression.Delta delta) {
      SampledValue own = value(delta.operand(), row, baseline);
      SampledValue first = baseline.value(delta.operand(), row, baseline);
      return own == null
          ? null
          : equals(baseline) ? SampledValue.exact(0) : first == null ? own : own.minus(first);
    } else if (column instanceof Expression.BinaryOperation operation) {
      SampledValue left = value(operation.left(), row, baseline);
      SampledValue right = value(operation.right(), row, baseline);
      return left == null || right == null ? null : left.apply(operation.operator(), right);
    }
    return value(column, row);
  }

  @Nullable SampledValue value(Expression leaf, Key row) {
    String name = requireNonNullElse(row.name(), "");
    return switch (row.grouping()) {
      case TOTAL -> ofCases(leaf, tally -> tally.total, tally -> tally.total.seconds);
      case HOUR ->
          ofCases(
              leaf,
              tally -> tally.groups.get(row.hour()),
              tally -> tally.groups.get(row.hour()).seconds);
      case STREAM -> {
        int stream =
            scenario.load().arrivals().stream().map(ArrivalStream::name).toList().indexOf(name);
        yield stream < 0
            ? null
            : ofCases(leaf, tally -> tally.groups.get(stream), tally -> tally.total.seconds);
      }
      case STATE -> {
        Workflow workflow = scenario.scenario().request().workflow();
        yield ofState(leaf, FlowGraph.of(workflow).number(workflow.state(name)));
      }
      case RESOURCE, RESOURCE_AND_HOUR ->
          scenario.load().indexOf(name) < 0
              ? null
              : ofResource(leaf, scenario.load().indexOf(name), row.hour());
    };
  }

  private @Nullable SampledValue ofCases(
      Expression leaf, Function<Tally, Tally.CaseSums> sums, ToDoubleFunction<Tally> seconds) {
    ToDoubleFunction<Tally> cases = tally -> (double) sums.apply(tally).cases;
    if (leaf == Expression.LoadField.OCCUPANCY) {
      return ratio(tally -> sums.apply(tally).caseSeconds, seconds);
    } else if (leaf == Expression.Field.REACH || leaf == Expression.Field.PROBABILITY) {
      return share(cases, tally -> (double) sums.apply(tally).started);
    } else if (leaf instanceof Expression.Chance chance) {
      return share(
          tally -> (double) sums.apply(tally).within[wanted.thresholds().indexOf(chance)], cases);
    } else if (leaf instanceof Expression.Percentile percentile) {
      int measure = wanted.measures().indexOf(percentile.measure());
      return ValueHistogram.quantile(
          tallies.stream()
              .map(tally -> requireNonNull(sums.apply(tally).histograms[measure]))
              .toList(),
          percentile.rank() / 100);
    } else if (leaf instanceof Expression.Stddev stddev) {
      int measure = wanted.measures().indexOf(stddev.measure());
      return deviation(
          ratio(tally -> sums.apply(tally).sums[measure], cases),
          ratio(tally -> sums.apply(tally).squares[measure], cases));
    }
    return leaf instanceof Expression.Amount amount
        ? ratio(tally -> sums.apply(tally).sums[wanted.measures().indexOf(amount.measure())], cases)
        : null;
  }

  private static @Nullable SampledValue deviation(
      @Nullable SampledValue mean, @Nullable SampledValue square) {
    if (mean == null || square == null) {
      return null;
    }
    SampledValue variance =
        square.minus(mean.mapped(mean.value() * mean.value(), 2 * mean.value()));
    double deviation = Math.sqrt(variance.value());
    return variance.value() <= 1e-10 * square.value()
        ? SampledValue.exact(0)
        : variance.mapped(deviation, 0.5 / deviation);
  }

  private @Nullable SampledValue ofState(Expression leaf, int state) {
    ToDoubleFunction<Tally> cases = tally -> (double) tally.total.cases;
    if (leaf == Expression.Field.VISITS) {
      return ratio(tally -> (double) tally.states.get(state).visits, cases);
    } else if (leaf == Expression.Field.PROBABILITY) {
      return share(tally -> (double) tally.states.get(state).cases, cases);
    } else if (leaf == Expression.LoadField.QUEUE) {
      // Little's law: the time waited there, for each second that was observed.
      return ratio(
          tally -> tally.states.get(state).sums[Observables.WAITING], tally -> tally.total.seconds);
    }
    return leaf instanceof Expression.Amount amount
        ? ratio(
            tally -> tally.states.get(state).sums[wanted.measures().indexOf(amount.measure())],
            cases)
        : null;
  }

  private @Nullable SampledValue ofResource(Expression leaf, int pool, int hour) {
    Resource resource = scenario.load().resources().get(pool);
    Function<Tally, Tally.PoolSums> sums =
        tally ->
            hour < 0 ? tally.pools.get(pool) : tally.poolHours.get(pool * LocalClock.HOURS + hour);
    if (leaf == Expression.LoadField.SIZE) {
      return SampledValue.exact(resource.size());
    } else if (leaf == Expression.LoadField.LOAD) {
      double load = scenario.offeredLoad().of(resource.name());
      return Double.isFinite(load) ? SampledValue.exact(load) : null;
    } else if (leaf == Expression.LoadField.UTILIZATION) {
      return ratio(tally -> sums.apply(tally).busySeconds, tally -> sums.apply(tally).shiftSeconds);
    } else if (leaf == Expression.LoadField.QUEUE) {
      return ratio(
          tally -> sums.apply(tally).queueSeconds,
          tally -> (hour < 0 ? tally.total : tally.groups.get(hour)).seconds);
    } else if (leaf.equals(new Expression.Amount(Measure.WAITING))) {
      return ratio(
          tally -> sums.apply(tally).waiting, tally -> (double) sums.apply(tally).requests);
    }
    return leaf instanceof Expression.Amount
        ? ratio(tally -> sums.apply(tally).pay, tally -> (double) tally.total.finished)
        : null;
  }

  /** The mean number of steps in all queues. */
  @Nullable SampledValue queues() {
    return ratio(
        tally -> tally.pools.stream().mapToDouble(pool -> pool.queueSeconds).sum(),
        tally -> tally.total.seconds);
  }

  private @Nullable SampledValue ratio(
      ToDoubleFunction<Tally> numerator, ToDoubleFunction<Tally> denominator) {
    return tallies.isEmpty()
        ? null
        : SampledValue.ratio(
            i -> numerator.applyAsDouble(tallies.get(i)),
            i -> denominator.applyAsDouble(tallies.get(i)));
  }

  private @Nullable SampledValue share(ToDoubleFunction<Tally> count, ToDoubleFunction<Tally> of) {
    SampledValue share = ratio(count, of);
    double all = tallies.stream().mapToDouble(of).sum();
    return share == null || Math.min(share.value(), 1 - share.value()) * all >= RARE
        ? share
        : share.withSlack(UNSEEN / all);
  }
}
