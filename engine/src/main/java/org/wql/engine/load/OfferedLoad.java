package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.result.LoadText;

/**
 * The work offered to each resource, divided by its time on shift, and whether that alone rules out
 * a long run.
 *
 * <p>Alternatives share a step's work by their sizes. Where that overloads one, the question is
 * whether any sharing would do, which is the static planning problem of Harrison and López (1999).
 * Any prices on the resources prove a bound on it, and multiplicative weights (Arora, Hazan and
 * Kale 2012) find good prices, in a bounded number of passes over the alternatives.
 */
public final class OfferedLoad {
  private static final double FULL = 1 - 1e-9;
  private static final long MOST_WORK = 4_000_000;

  /** Resources that cannot keep up, and the least load that the busiest of them has. */
  private record Excess(List<Integer> pools, double load, List<Double> unitPrices) {}

  /** What one alternative would take of one resource's time on shift. */
  private record Share(int pool, double load) {}

  private record StepDemand(List<List<Share>> alternatives, double assured) {}

  private final LoadModel model;
  private final List<OfferedWork> work;
  private final List<StepDemand> jobs = new ArrayList<>();
  private final double[] capacities;
  private final boolean[] bounded;
  private double[] loads;
  private Excess worst = new Excess(List.of(), 0, List.of());

  OfferedLoad(LoadModel model, List<OfferedWork> work) {
    this.model = model;
    this.work = work;
    List<Resource> pools = model.resources();
    capacities = pools.stream().mapToDouble(pool -> pool.profile().mean()).toArray();
    bounded = new boolean[pools.size()];
    for (int pool = 0; pool < bounded.length; pool++) {
      bounded[pool] = !pools.get(pool).overtime() || pools.get(pool).profile().isConstant();
    }
    loads = new double[pools.size()];
    work.forEach(this::add);
    if (Arrays.stream(loads).anyMatch(load -> load >= FULL)) {
      for (int pool = 0; pool < loads.length; pool++) {
        prove(Set.of(pool));
      }
      if (isShared()) {
        jobs.stream().map(OfferedLoad::pools).distinct().forEach(this::prove);
        balance();
      }
    }
  }

  private void add(OfferedWork each) {
    List<Need.Alternative> alternatives = each.need().alternatives();
    double[] shares = ResourceValues.shares(each.need(), model);
    List<List<Share>> usable = new ArrayList<>();
    for (int i = 0; i < shares.length; i++) {
      List<Share> taken = new ArrayList<>();
      for (Need.Claim claim : alternatives.get(i).claims()) {
        int pool = model.indexOf(claim.resource());
        double load =
            each.busyUnits()[i] == 0 ? 0 : each.busyUnits()[i] * claim.units() / capacities[pool];
        loads[pool] += shares[i] == 0 ? 0 : shares[i] * load;
        taken.add(new Share(pool, load));
      }
      if (shares[i] > 0 && taken.stream().allMatch(share -> Double.isFinite(share.load()))) {
        usable.add(taken);
      }
    }
    if (!usable.isEmpty()) {
      jobs.add(new StepDemand(usable, each.assured()));
    }
  }

  private static Set<Integer> pools(StepDemand job) {
    return job.alternatives().stream()
        .flatMap(List::stream)
        .map(Share::pool)
        .collect(Collectors.toSet());
  }

  /** Whether some step has several alternatives, so that the loads rest on how they share it. */
  public boolean isShared() {
    return jobs.stream().anyMatch(job -> job.alternatives().size() > 1);
  }

  /** 1 is 100%. It is infinite for a resource that gets work and has no units. */
  public double of(String resource) {
    return loads[model.indexOf(resource)];
  }

  /** Prices by capacity give the load of a group as if it were one resource. */
  private void prove(Set<Integer> group) {
    double[] prices = new double[loads.length];
    group.forEach(pool -> prices[pool] = capacities[pool]);
    prove(prices);
  }

  /**
   * Work that is not sure to come, and resources that may work past their shifts, prove nothing.
   */
  private void prove(double[] given) {
    double[] prices = new double[given.length];
    Arrays.setAll(prices, pool -> bounded[pool] ? given[pool] : 0);
    double load = leastLoad(prices);
    if (load > worst.load() * (1 + 1e-9)) {
      double dearest = Arrays.stream(prices).max().orElseThrow();
      worst =
          new Excess(
              IntStream.range(0, prices.length)
                  .filter(pool -> prices[pool] > dearest / 1000)
                  .boxed()
                  .toList(),
              load,
              IntStream.range(0, prices.length)
                  .mapToObj(pool -> capacities[pool] == 0 ? 0 : prices[pool] / capacities[pool])
                  .toList());
    }
  }

  /** The mean of the loads, weighted by prices, if all work went to its cheapest alternative. */
  private double leastLoad(double[] prices) {
    return jobs.stream()
            .mapToDouble(job -> job.assured() * price(cheapest(job, prices), prices))
            .sum()
        / Arrays.stream(prices).sum();
  }

  /** Whether the resources of another model's excess keep up in this one. */
  private boolean relieves(Excess excess) {
    if (!isShared()) {
      return excess.pools().stream().allMatch(pool -> loads[pool] < FULL);
    }
    return leastLoad(
            IntStream.range(0, loads.length)
                .mapToDouble(pool -> excess.unitPrices().get(pool) * capacities[pool])
                .toArray())
        < FULL;
  }

  private static List<Share> cheapest(StepDemand job, double[] prices) {
    return Collections.min(
        job.alternatives(), Comparator.comparingDouble(each -> price(each, prices)));
  }

  private static double price(List<Share> alternative, double[] prices) {
    double price = 0;
    for (Share share : alternative) {
      price += prices[share.pool()] * share.load();
    }
    return price;
  }

  /** Each round gives all work to its cheapest alternative, and raises the prices by the loads. */
  private void balance() {
    long size = loads.length + jobs.stream().mapToLong(job -> job.alternatives().size()).sum();
    int rounds = (int) Math.max(100, Math.min(20_000, MOST_WORK / size));
    double step =
        4 / Math.sqrt(rounds) / Arrays.stream(loads).filter(Double::isFinite).max().orElse(1);
    double[] sums = new double[loads.length];
    double[] prices = new double[loads.length];
    for (int round = 0; round < rounds; round++) {
      double highest = Arrays.stream(sums).max().orElseThrow();
      Arrays.setAll(prices, pool -> Math.exp(Math.max(-200, step * (sums[pool] - highest))));
      jobs.forEach(
          job -> cheapest(job, prices).forEach(share -> sums[share.pool()] += share.load()));
      if (round % 8 == 0) {
        prove(prices);
      }
    }
    double[] balanced =
        Arrays.stream(sums).map(sum -> Math.rint(1000 * sum / rounds) / 1000).toArray();
    if (Arrays.stream(loads).allMatch(Double::isFinite)
        && Arrays.stream(balanced).max().orElseThrow()
            < 0.98 * Arrays.stream(loads).max().orElseThrow()) {
      loads = balanced;
    }
  }

  /** Whether no resource gets any work. */
  public boolean isIdle() {
    return work.isEmpty();
  }

  /** What the loads rest on beside exact visits. */
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    if (isShared()) {
      caveats.add(
          "The load shares the work of alternatives by their sizes, or about evenly where that overloads one. The utilization shows who really does it.");
    }
    double doubt = 1 - work.stream().mapToDouble(OfferedWork::assured).min().orElse(1);
    if (doubt == 1) {
      caveats.add(
          "The load is that of cases that never wait. Here the waiting changes the work, since it lets timers or races cut steps short, or composites hold for longer.");
    } else if (doubt > 1e-6) {
      caveats.add(
          "The load rests on sampled visits or arrivals, and may be off by %s of itself."
              .formatted(percent(doubt)));
    }
    if (Arrays.stream(loads).anyMatch(Double::isInfinite)) {
      caveats.add("A resource that gets work and has no units has no load to show.");
    }
    return caveats;
  }

  /** Whether no long run can exist. If not, that proves nothing. */
  public boolean isExcessive() {
    return worst.load() >= FULL;
  }

  /** The error of an excessive load. */
  public WqlException excess() {
    List<Resource> pools = worst.pools().stream().map(model.resources()::get).toList();
    String names =
        pools.stream()
            .map(pool -> WqlText.quoted(pool.name()))
            .collect(Collectors.joining(" and "));
    List<String> all = pools.stream().map(Resource::name).toList();
    double load = pools.size() == 1 && !isShared() ? of(all.get(0)) : worst.load();
    String others =
        IntStream.range(0, loads.length)
            .filter(pool -> loads[pool] >= FULL && !worst.pools().contains(pool))
            .mapToObj(
                pool ->
                    WqlText.quoted(model.resources().get(pool).name())
                        + " at "
                        + percent(loads[pool]))
            .collect(Collectors.joining(", "));
    return overload(
        "%s %s a load of %s, so the queue grows without end. %s%s"
            .formatted(
                names,
                pools.size() == 1 ? "has" : "share",
                percent(load),
                remedy(pools, enough(all, other -> other.relieves(worst))),
                others.isEmpty() ? "" : " Also overloaded: " + others + "."));
  }

  /** The error of a run whose backlog keeps growing. */
  WqlException backlog(String longestQueue) {
    Resource pool = requireNonNull(model.resource(longestQueue));
    double load = of(longestQueue);
    return overload(
        "The backlog keeps growing, and the longest queue is that for %s, whose load is %s. %s"
            .formatted(
                WqlText.quoted(longestQueue),
                percent(load),
                load >= FULL
                    ? remedy(
                        List.of(pool),
                        enough(List.of(longestQueue), other -> other.of(longestQueue) < FULL))
                    : "Units can stand idle while steps wait for several at once, or be held by cases that wait."));
  }

  private static WqlException overload(String finding) {
    return new WqlException(
        ErrorCode.OVERLOAD,
        finding
            + " There is no long run to estimate: ask about a limited time, as in UNDER LOAD FOR 4 weeks or FOR 500 CASES.");
  }

  private static String remedy(List<Resource> pools, int more) {
    return pools.size() == 1
        ? "A size of %d, not %d, would bring it below 100%%."
            .formatted(pools.get(0).size() + more, pools.get(0).size())
        : "%d more of each would bring it below 100%%.".formatted(more);
  }

  /**
   * The fewest more units of each of some resources that satisfy a test, by doubling and bisection.
   */
  private int enough(List<String> names, Predicate<OfferedLoad> test) {
    int room =
        Resource.MOST_UNITS
            - names.stream()
                .mapToInt(name -> requireNonNull(model.resource(name)).size())
                .max()
                .orElseThrow();
    return Bisection.least(
        1,
        room,
        more ->
            test.test(
                new OfferedLoad(
                    model.withResources(
                        model.resources().stream()
                            .map(pool -> names.contains(pool.name()) ? pool.resized(more) : pool)
                            .toList()),
                    work)));
  }

  public static String percent(double share) {
    return LoadText.rounded(100 * share, share >= 10 ? 6 : 3) + "%";
  }
}
