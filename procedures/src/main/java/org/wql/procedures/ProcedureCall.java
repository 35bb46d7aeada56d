package org.wql.procedures;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.wql.engine.base.Watchdog;
import org.wql.procedures.cache.CacheScope;
import org.wql.procedures.cache.ConflictException;
import org.wql.procedures.cache.MemoryAccount;
import org.wql.procedures.cache.ReadSnapshot;
import org.wql.procedures.graph.GraphStore;
import org.wql.procedures.graph.Indexes;

/** One call of a procedure. Closing it gives back the memory that it was charged. */
final class ProcedureCall implements AutoCloseable {
  /** A statement's or an import's work, which may be started again after a conflict. */
  @FunctionalInterface
  interface Work<T> {
    /** What is charged to the watchdog is given back when the next work starts. */
    T run(GraphStore store, Watchdog watchdog);
  }

  private final DatabaseState state;
  private final Transaction transaction;
  private final KernelTransaction kernel;
  private final MemoryAccount watchdog;
  private final MemoryAccount working;
  private final ReadSnapshot.ReadSet memory;
  private final ReadSnapshot view;

  /** The last moment at which the view knew of all that the transaction had written. */
  private TransactionReadCache.Moment known;

  ProcedureCall(GraphDatabaseService database, Transaction transaction) {
    this.state = DatabaseState.of(database);
    this.transaction = transaction;
    kernel = ((InternalTransaction) transaction).kernelTransaction();
    watchdog = new MemoryAccount(new TransactionWatchdog(kernel));
    working = new MemoryAccount(watchdog);
    known = TransactionReadCache.Moment.of(kernel);
    memory = state.handovers().take(kernel, known);
    view = state.view(kernel, memory, watchdog);
  }

  DatabaseState state() {
    return state;
  }

  /** For what is held until the call ends. */
  Watchdog watchdog() {
    return watchdog;
  }

  <T> T reading(Work<T> work) {
    return view.reading(() -> attempt(work));
  }

  <T> T writing(Work<T> work) {
    T result =
        view.writing(
            () ->
                attempt(
                    (store, meter) -> {
                      store.requireWritable();
                      return work.run(store, meter);
                    }));
    known = TransactionReadCache.Moment.of(kernel);
    return result;
  }

  List<Indexes.Definition> setUp() {
    return view.writing(() -> attempt((store, meter) -> store.setUp()));
  }

  /** Returns how many records it deleted. */
  long cleanUp() {
    return state.batches(kernel).cleanUp(watchdog);
  }

  private <T> T attempt(Work<T> work) {
    watchdog.check();
    working.release();
    return onLiveNodes(
        () ->
            work.run(
                new GraphStore(transaction, view, this::lock, state.batches(kernel), working),
                working));
  }

  /** A node that was loaded, and cannot be found, has just been deleted by another transaction. */
  static <T> T onLiveNodes(Supplier<T> work) {
    try {
      return work.get();
    } catch (NotFoundException deleted) {
      throw new ConflictException(CacheScope.ALL_MODELS);
    }
  }

  /** Locks an id that no node will ever have, so that Neo4j detects deadlocks as for any lock. */
  private void lock(String name) {
    long hash =
        UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).getMostSignificantBits();
    kernel.locks().acquireExclusiveNodeLock(1L << 62 | hash >>> 2);
  }

  @Override
  public void close() {
    watchdog.release();
    state.handovers().leave(kernel, known, memory);
  }
}
