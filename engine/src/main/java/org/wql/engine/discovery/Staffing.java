package org.wql.engine.discovery;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.replay.SpanAllocation;

/** The pools of a log, and the work and the delay that they leave to each step. */
final class Staffing {
  /** A pool's size by concurrency is believed only where it explains this share of the waiting. */
  static final double CONVINCING = 0.5;

  /** A pool with fewer steps shows neither hours nor a queue. */
  private static final int LEAST_STEPS = 10;

  /**
   * A pool.
   *
   * @param fit null if it could not be reproduced
   */
  record Pool(String name, PoolSteps steps, BitSet states, @Nullable PoolFit fit) {}

  private final StepTable table;
  private final CaseWalks walks;
  private final List<Pool> pools;

  private Staffing(StepTable table, CaseWalks walks, List<Pool> pools) {
    this.table = table;
    this.walks = walks;
    this.pools = pools;
  }

  static Staffing mine(StepTable table, CaseWalks walks, ZoneId zone, Watchdog watchdog) {
    List<Pool> pools = new ArrayList<>();
    for (RoleMiner.Role role : RoleMiner.mine(table, watchdog)) {
      watchdog.check();
      BitSet states = new BitSet();
      int[] own = role.steps().toArray();
      Arrays.stream(own).map(walks::stateOf).filter(state -> state >= 0).forEach(states::set);
      if (!states.isEmpty()) {
        PoolSteps steps = new PoolSteps(table, walks, own, zone);
        pools.add(
            new Pool(role.name(), steps, states, steps.size() < LEAST_STEPS ? null : fit(steps)));
      }
    }
    return new Staffing(table, walks, pools).observing(pool -> false);
  }

  private static @Nullable PoolFit fit(PoolSteps steps) {
    ShiftMiner shifts = new ShiftMiner(steps);
    PoolFit counted = new PoolFit(steps, shifts.headCount(), shifts.overtime);
    if (counted.reproduces() && counted.explained() == 1) {
      return counted;
    }
    PoolFit seen = new PoolFit(steps, shifts.concurrency(), shifts.overtime);
    double toBeat = counted.reproduces() ? 1 - (1 - counted.explained()) / 2 : CONVINCING;
    if (seen.reproduces() && seen.explained() >= toBeat) {
      return seen;
    }
    return counted.reproduces() ? counted : null;
  }

  /**
   * With these pools' waits kept as they were observed. So are those of pools that share a step
   * with such a one, since all its work would go to the pool that never queues.
   */
  Staffing observing(Predicate<Pool> chosen) {
    List<Pool> changed = new ArrayList<>(pools);
    for (List<Integer> sharing :
        InductiveMiner.components(
            IntStream.range(0, pools.size()).boxed().toList(),
            (a, b) -> pools.get(a).states().intersects(pools.get(b).states()))) {
      if (sharing.stream()
          .map(pools::get)
          .anyMatch(pool -> pool.fit() == null || chosen.test(pool))) {
        for (int i : sharing) {
          Pool pool = pools.get(i);
          changed.set(i, new Pool(pool.name(), pool.steps(), pool.states(), null));
        }
      }
    }
    return new Staffing(table, walks, changed);
  }

  List<Pool> pools() {
    return pools;
  }

  /** The seconds of waiting that are left to the pools. */
  double queued() {
    return pools.stream()
        .map(Pool::fit)
        .filter(Objects::nonNull)
        .mapToDouble(PoolFit::queued)
        .sum();
  }

  /** Of a step that overlaps the one before it, only the rest counts. */
  private double counted(int step) {
    double length = table.end[step] - table.start[step];
    return length > 0
        ? Math.max(0, Math.min(1, (table.end[step] - walks.ready[step]) / length))
        : 0;
  }

  /** The seconds of each visit of the walks. */
  double[] seconds() {
    double[] work = new double[table.size()];
    double[] delay = new double[table.size()];
    for (int step = 0; step < work.length; step++) {
      Trace.Step own = table.steps[step];
      work[step] = counted(step) * SpanAllocation.seconds(own.work());
      delay[step] =
          Math.max(0, table.start[step] - walks.ready[step])
              + counted(step) * SpanAllocation.seconds(own.suspended());
    }
    for (Pool pool : pools) {
      PoolFit fit = pool.fit();
      for (int i = 0; fit != null && i < pool.steps().size(); i++) {
        int step = pool.steps().steps[i];
        work[step] = counted(step) * fit.work[i];
        delay[step] = Math.max(0, fit.delay[i]);
      }
    }
    return walks.seconds(work, delay);
  }

  List<Resource> resources() {
    return pools.stream().map(Staffing::resource).toList();
  }

  private static Resource resource(Pool pool) {
    PoolFit fit = pool.fit();
    if (fit != null) {
      return new Resource(pool.name(), fit.units.shifts()).withOvertime(fit.overtime);
    }
    // Its waits are in the delays, so it must not queue: twice its peak, and room for chance.
    int[] peak = {0};
    pool.steps().sweep((from, to, busy) -> peak[0] = Math.max(peak[0], busy));
    int units = Math.min(Resource.MOST_UNITS, 2 * peak[0] + 5);
    return new Resource(pool.name(), List.of(new Resource.Shift(units, WeeklySchedule.ALWAYS)));
  }

  /** By the state's URI. Where reproduced pools share a state, each has its own time for it. */
  Map<String, Need> needs() {
    Map<String, Need> needs = new HashMap<>();
    BitSet staffed = new BitSet();
    pools.forEach(pool -> staffed.or(pool.states()));
    for (int state : staffed.stream().toArray()) {
      List<Pool> able = pools.stream().filter(pool -> pool.states().get(state)).toList();
      Map<String, Value> times = new HashMap<>();
      for (Pool pool : able) {
        PoolFit fit = pool.fit();
        if (fit != null && able.size() > 1) {
          int[] steps = pool.steps().steps;
          times.put(
              pool.name(),
              ElementTimes.observed(
                  IntStream.range(0, steps.length)
                      .filter(i -> walks.stateOf(steps[i]) == state)
                      .mapToDouble(i -> counted(steps[i]) * fit.work[i])
                      .toArray()));
        }
      }
      needs.put(
          walks.uris().get(state),
          Need.anyOf(able.stream().map(Pool::name).toList())
              .withTimes(differ(times) ? times : Map.of()));
    }
    return needs;
  }

  /** Whether two pools' mean times lie apart, each with two standard errors around it. */
  private static boolean differ(Map<String, Value> times) {
    double highestLow = Double.NEGATIVE_INFINITY;
    double lowestHigh = Double.POSITIVE_INFINITY;
    for (Value time : times.values()) {
      Distribution distribution = Distribution.of(time, Measure.TIME);
      double margin =
          2 * Math.sqrt(distribution.variance() / ((Value.Observed) time).values().length);
      highestLow = Math.max(highestLow, distribution.mean() - margin);
      lowestHigh = Math.min(lowestHigh, distribution.mean() + margin);
    }
    return highestLow > lowestHigh;
  }
}
