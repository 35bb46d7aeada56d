package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.events.LoadSimulation;
import org.wql.engine.events.QueueingModel;
import org.wql.engine.events.ResourcePool;
import org.wql.engine.plan.Horizon;

/**
 * One of the independent runs of an experiment, with its tally. For a limited horizon it stands for
 * a batch of runs, one after the other. One thread at a time moves it on.
 */
final class Replication implements Watchdog {
  private final LoadScenario scenario;
  private final Observables wanted;
  private final Horizon horizon;
  private final QueueingModel model;
  private final CaseObserver observer;
  private final LocalClock clock;
  private final AtomicLong unbilled;

  private Runnable checkpoint = () -> {};
  private @Nullable LoadSimulation simulation;
  private Tally tally;
  private long bytes;
  private long tallyBytes;

  /** The integrals of the simulation up to which the tally is kept: three for each resource. */
  private final double[] booked;

  private double bookedCaseSeconds;
  private double bookedUntil;

  /** An instant, and how many of the cases that were in progress then still are. */
  private double census;

  private long remaining;
  private double longestCase;

  /**
   * @param unbilled gathers the memory that the query's own thread has yet to charge
   */
  Replication(
      LoadScenario scenario,
      Observables wanted,
      Horizon horizon,
      QueueingModel model,
      PayRates rates,
      AtomicLong unbilled) {
    this.scenario = scenario;
    this.wanted = wanted;
    this.horizon = horizon;
    this.model = model;
    this.unbilled = unbilled;
    clock = new LocalClock(model.start());
    observer = new CaseObserver(wanted, scenario.scenario().request(), rates, clock);
    tally = new Tally(wanted, scenario);
    booked = new double[3 * model.resources().size()];
  }

  @Override
  public void check() {
    checkpoint.run();
  }

  @Override
  public void charge(long more) {
    bytes += more;
    unbilled.addAndGet(more);
  }

  /** Does some work on the current thread, which is cancelled through its checkpoint. */
  void work(Runnable current, Consumer<Replication> work) {
    checkpoint = current;
    work.accept(this);
    long now = tally.bytes();
    unbilled.addAndGet(now - tallyBytes);
    tallyBytes = now;
  }

  /** Starts a run from the empty system, in place of any earlier one. */
  void begin(long seed, long number) {
    charge(-bytes);
    simulation = LoadScenario.start(model, horizon, seed, number, this, this::finish);
    Arrays.fill(booked, 0);
    bookedCaseSeconds = 0;
    bookedUntil = 0;
  }

  private void finish(FinishedCase finished) {
    remaining -= finished.arrival() <= census ? 1 : 0;
    longestCase = Math.max(longestCase, finished.end() - finished.arrival());
    observer.add(finished, tally);
  }

  LoadSimulation simulation() {
    return requireNonNull(simulation);
  }

  Tally tally() {
    return tally;
  }

  /** Follows every case of a limited horizon to its end. */
  void runToEnd() {
    LoadSimulation run = simulation();
    if (run.isOver()) {
      return;
    }
    run.runUntil(run.nextArrival());
    book(null, -1);
    while (wanted.isHourly() && !run.isOver()) {
      int hour = clock.hourOfWeek(run.now() + 1e-3);
      run.drainUntil(clock.nextHour(run.now()));
      book(tally, hour);
    }
    run.drain();
    book(tally, -1);
  }

  void runUntil(double end) {
    LoadSimulation run = simulation();
    for (double until = run.now(); until < end; ) {
      int hour = wanted.isHourly() ? clock.hourOfWeek(until + 1e-3) : -1;
      until = hour < 0 ? end : Math.min(end, clock.nextHour(until));
      run.runUntil(until);
      book(tally, hour);
      check();
    }
  }

  /** Adds what the integrals have grown by to a tally, or drops it. */
  private void book(@Nullable Tally into, int hour) {
    LoadSimulation run = simulation();
    for (int pool = 0; pool < run.pools().size(); pool++) {
      ResourcePool now = run.pools().get(pool);
      if (into != null) {
        add(now, pool, into.pools.get(pool));
        if (hour >= 0 && !into.poolHours.isEmpty()) {
          add(now, pool, into.poolHours.get(pool * LocalClock.HOURS + hour));
        }
      }
      booked[3 * pool] = now.busySeconds();
      booked[3 * pool + 1] = now.shiftSeconds();
      booked[3 * pool + 2] = now.queueSeconds();
    }
    if (into != null) {
      for (Tally.CaseSums sums :
          hour < 0 ? List.of(into.total) : List.of(into.total, into.groups.get(hour))) {
        sums.seconds += run.now() - bookedUntil;
        sums.caseSeconds += run.caseSeconds() - bookedCaseSeconds;
      }
    }
    bookedUntil = run.now();
    bookedCaseSeconds = run.caseSeconds();
  }

  private void add(ResourcePool now, int pool, Tally.PoolSums sums) {
    sums.busySeconds += now.busySeconds() - booked[3 * pool];
    sums.shiftSeconds += now.shiftSeconds() - booked[3 * pool + 1];
    sums.queueSeconds += now.queueSeconds() - booked[3 * pool + 2];
  }

  /** Counts all that was seen so far as warm-up. */
  void forget() {
    tally = new Tally(wanted, scenario);
    takeCensus();
  }

  /** Whether a case has been in progress for the latter half of the run. */
  boolean hasStraggler() {
    if (remaining <= 0) {
      takeCensus();
    }
    return remaining > 0 && census <= 0.6 * simulation().now();
  }

  private void takeCensus() {
    census = simulation().now();
    remaining = simulation().inProgress();
  }

  double longestCase() {
    return longestCase;
  }

  double queueSeconds() {
    return simulation().pools().stream().mapToDouble(ResourcePool::queueSeconds).sum();
  }
}
