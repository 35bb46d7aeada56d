package org.wql.procedures;

import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.TransactionTimeout;
import org.wql.engine.base.Watchdog;

/** Stops work when its transaction ends, and charges memory to that transaction. */
record TransactionWatchdog(KernelTransaction transaction) implements Watchdog {
  @Override
  public void check() {
    // The server itself looks for timeouts only every two seconds.
    TransactionTimeout timeout = transaction.timeout();
    if (timeout.timeoutNanos() > 0
        && System.nanoTime() - transaction.startTimeNanos() > timeout.timeoutNanos()) {
      transaction.markForTermination(timeout.status());
    }
    transaction.assertOpen();
  }

  @Override
  public void charge(long bytes) {
    if (bytes > 0) {
      transaction.memoryTracker().allocateHeap(bytes);
    } else if (bytes < 0 && transaction.isOpen()) {
      transaction.memoryTracker().releaseHeap(-bytes);
    }
  }
}
