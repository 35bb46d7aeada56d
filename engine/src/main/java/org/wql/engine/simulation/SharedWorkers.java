package org.wql.engine.simulation;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.wql.engine.base.Watchdog;

/**
 * The threads that help all simulations of the process. A query works on its own thread, and is
 * joined by those helpers that are free, so many queries at once start no more threads than one.
 */
public final class SharedWorkers {
  /** Makes what one thread needs for its tasks. It is called on the query's thread. */
  @FunctionalInterface
  public interface WorkerFactory {
    /**
     * Returns what runs a task, given its number.
     *
     * @param checkpoint throws once the query is cancelled or another task has failed
     * @param number below the count of threads; 0 is the query's own
     */
    IntConsumer create(Runnable checkpoint, int number);
  }

  static final int HELPERS = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
  private static final long POLL_MILLIS = 20;
  private static final long IDLE_SECONDS = 10;
  private static final ThreadPoolExecutor POOL = pool();

  private final int tasks;
  private final Watchdog watchdog;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  private SharedWorkers(int tasks, Watchdog watchdog) {
    this.tasks = tasks;
    this.watchdog = watchdog;
  }

  private static ThreadPoolExecutor pool() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            HELPERS,
            HELPERS,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> {
              Thread thread = new Thread(work, "wql-simulation");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /**
   * Runs the tasks numbered from 0, on at most so many threads. It returns or throws only once no
   * task is running.
   */
  public static void forEach(int tasks, int threads, Watchdog watchdog, WorkerFactory factory) {
    new SharedWorkers(tasks, watchdog)
        .run(Math.min(Math.min(threads, tasks) - 1, HELPERS), factory);
  }

  private void run(int helpers, WorkerFactory factory) {
    IntConsumer own = factory.create(this::checkAll, 0);
    List<Assistance> asked =
        IntStream.rangeClosed(1, helpers)
            .mapToObj(number -> new Assistance(factory.create(this::stopIfFailed, number)))
            .toList();
    noteFailure(() -> asked.forEach(POOL::execute));
    noteFailure(() -> work(own));
    asked.forEach(Assistance::finish);
    stopIfFailed();
  }

  private void work(IntConsumer worker) {
    for (int task = next.getAndIncrement(); task < tasks; task = next.getAndIncrement()) {
      stopIfFailed();
      worker.accept(task);
    }
  }

  private void noteFailure(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }

  /** Only for the query's thread, to which the watchdog belongs. */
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

  /** A request for one helper, which is withdrawn if the tasks run out before a helper is free. */
  private final class Assistance implements Runnable {
    private final IntConsumer worker;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private final CountDownLatch done = new CountDownLatch(1);

    Assistance(IntConsumer worker) {
      this.worker = worker;
    }

    @Override
    public void run() {
      if (claimed.compareAndSet(false, true)) {
        noteFailure(() -> work(worker));
        done.countDown();
      }
    }

    void finish() {
      if (claimed.compareAndSet(false, true)) {
        POOL.remove(this);
        return;
      }
      boolean interrupted = false;
      while (done.getCount() > 0) {
        try {
          if (!done.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            noteFailure(watchdog::check);
          }
        } catch (InterruptedException e) {
          interrupted = true;
          failure.compareAndSet(null, new CancellationException("The simulation was interrupted."));
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
