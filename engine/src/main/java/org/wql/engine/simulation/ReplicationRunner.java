package org.wql.engine.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.wql.engine.base.Watchdog;
import org.wql.engine.solution.Demand;

/** Shares batches of runs out among threads. A batch's seed depends on its number alone. */
final class ReplicationRunner {
  private static final long POLL_MILLIS = 20;

  /** A generator that starts anew for each batch, under the samplers that were built on it. */
  private static final class Dice implements UniformRandomProvider {
    private XoRoShiRo128PlusPlus source = new XoRoShiRo128PlusPlus(1, 1);

    void restart(long seed, long batch) {
      SplitMix64 seeds = new SplitMix64(new SplitMix64(seed).next() + batch);
      source = new XoRoShiRo128PlusPlus(seeds.next(), seeds.next());
    }

    @Override
    public long nextLong() {
      return source.next();
    }
  }

  private record Worker(Dice dice, Sampler sampler, RunObservation observation) {}

  private final Function<UniformRandomProvider, Sampler> samplers;
  private final Demand demand;
  private final int elements;
  private final long seed;
  private final int threads;
  private final Watchdog watchdog;
  private final List<Worker> workers = new ArrayList<>();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private long batchesDone;

  ReplicationRunner(
      Function<UniformRandomProvider, Sampler> samplers,
      Demand demand,
      int elements,
      long seed,
      int threads,
      Watchdog watchdog) {
    this.samplers = samplers;
    this.demand = demand;
    this.elements = elements;
    this.seed = seed;
    this.threads = threads;
    this.watchdog = watchdog;
  }

  /**
   * @param together false if the runs are too few to be worth another thread
   */
  List<SampleSums> run(long runs, int batches, boolean together) {
    SampleSums[] samples = new SampleSums[batches];
    AtomicInteger next = new AtomicInteger();
    List<Thread> others = new ArrayList<>();
    try {
      for (int number = together ? Math.min(threads, batches) - 1 : 0; number > 0; number--) {
        Worker worker = worker(number);
        Thread other = new Thread(() -> work(worker, runs, samples, next), "wql-simulation");
        other.setDaemon(true);
        other.setUncaughtExceptionHandler((thread, thrown) -> failure.compareAndSet(null, thrown));
        other.start();
        others.add(other);
      }
      work(worker(0), runs, samples, next);
      for (Thread other : others) {
        awaitEnd(other);
      }
      stopIfFailed();
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      throw e;
    }
    batchesDone += batches;
    return List.of(samples);
  }

  /** Only the first runs on the calling thread, to which the watchdog belongs. */
  private Worker worker(int number) {
    while (workers.size() <= number) {
      Dice dice = new Dice();
      Runnable checkpoint = workers.isEmpty() ? this::checkAll : this::stopIfFailed;
      workers.add(
          new Worker(
              dice,
              samplers.apply(dice),
              new RunObservation(demand.measures().size(), elements, checkpoint)));
    }
    return workers.get(number);
  }

  private void work(Worker worker, long runs, SampleSums[] samples, AtomicInteger next) {
    RunObservation observation = worker.observation();
    for (int batch = next.getAndIncrement();
        batch < samples.length;
        batch = next.getAndIncrement()) {
      worker.dice().restart(seed, batchesDone + batch);
      SampleSums sample = new SampleSums(demand, elements);
      long stepsBefore = observation.steps;
      sample.runs = runs / samples.length + (batch < runs % samples.length ? 1 : 0);
      for (long run = 0; run < sample.runs; run++) {
        observation.clear();
        observation.step();
        if (worker.sampler().run(observation)) {
          sample.addSuccess(observation);
        }
      }
      sample.steps = observation.steps - stepsBefore;
      samples[batch] = sample;
    }
  }

  private void awaitEnd(Thread other) {
    try {
      while (other.isAlive()) {
        checkAll();
        other.join(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The simulation was interrupted.");
    }
  }

  private void checkAll() {
    watchdog.check();
    stopIfFailed();
  }

  private void stopIfFailed() {
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }
}
