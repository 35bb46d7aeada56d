package org.wql.engine.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.Watchdog;
import org.wql.engine.solution.Demand;

/** Runs independent replications in batches, each with a random stream of its own. */
final class ReplicationRunner {
  private final Function<UniformRandomProvider, Sampler> samplers;
  private final Demand demand;
  private final int elements;
  private final long seed;
  private final int threads;
  private final Watchdog watchdog;
  private final List<Worker> workers = new ArrayList<>();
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
    SharedWorkers.forEach(
        batches,
        together ? threads : 1,
        watchdog,
        (checkpoint, number) -> {
          if (number == workers.size()) {
            workers.add(new Worker());
          }
          Worker worker = workers.get(number);
          worker.checkpoint = checkpoint;
          return batch ->
              samples[batch] =
                  worker.run(
                      batchesDone + batch, runs / batches + (batch < runs % batches ? 1 : 0));
        });
    batchesDone += batches;
    return List.of(samples);
  }

  /** One thread's sampler, kept from round to round. */
  private final class Worker {
    private final SeededRandom random = new SeededRandom();
    private final Sampler sampler = samplers.apply(random);
    private Runnable checkpoint = () -> {};
    private final RunObservation observation =
        new RunObservation(demand.measures().size(), elements, () -> checkpoint.run());

    SampleSums run(long batch, long runs) {
      random.restart(seed, batch);
      SampleSums sample = new SampleSums(demand, elements);
      long stepsBefore = observation.steps;
      sample.runs = runs;
      for (long run = 0; run < runs; run++) {
        observation.clear();
        observation.step();
        if (sampler.run(observation)) {
          sample.addSuccess(observation);
        }
      }
      sample.steps = observation.steps - stepsBefore;
      return sample;
    }
  }
}
