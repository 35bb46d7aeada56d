package org.wql.procedures.graph;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.connectioninfo.ClientConnectionInfo;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.DeadlockDetectedException;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;

/**
 * Transactions of their own, for more records than the caller's could hold. They only write and
 * delete records that hang on an unlisted node, which is no workflow, so no reader sees them.
 */
public final class BatchTransactions {
  /** The unlisted nodes of one database that an import is filling, and whether it still runs. */
  public static final class Imports {
    private final Map<String, BooleanSupplier> running = new ConcurrentHashMap<>();
  }

  private static final int DELETED_AT_ONCE = 5000;
  private static final int MOST_ATTEMPTS = 5;

  private final GraphDatabaseAPI database;
  private final KernelTransaction caller;
  private final SecurityContext rights;
  private final ClientConnectionInfo client;
  private final Imports imports;
  private final boolean available;

  public BatchTransactions(
      GraphDatabaseService database, KernelTransaction caller, Imports imports) {
    this.database = (GraphDatabaseAPI) database;
    this.caller = caller;
    this.imports = imports;
    rights = caller.securityContext();
    client = caller.clientInfo();
    available = !((TxStateHolder) caller).hasTxStateWithChanges();
  }

  /** Not once the caller has written, since they might wait for its locks for ever. */
  boolean available() {
    return available;
  }

  /** Runs work with the caller's rights, and commits it. */
  private <T> T commit(Function<Transaction, T> work) {
    for (int attempt = 1; ; attempt++) {
      try (Transaction batch =
          database.beginTransaction(KernelTransaction.Type.EXPLICIT, rights, client)) {
        T result = work.apply(batch);
        batch.commit();
        return result;
      } catch (DeadlockDetectedException withAnotherBatch) {
        if (attempt == MOST_ATTEMPTS) {
          throw withAnotherBatch;
        }
      }
    }
  }

  /** Commits work on a thread of its own, which may touch nothing of the caller's transaction. */
  <T> CompletableFuture<T> commitAside(Function<Transaction, T> work) {
    return CompletableFuture.supplyAsync(
        () -> commit(work), task -> new Thread(task, "wql-batch").start());
  }

  /** Throws what the work threw. */
  static <T> T await(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /** The element id of a new unlisted node, which is safe from cleaning until the caller ends. */
  String createUnlisted() {
    long number = caller.getTransactionSequenceNumber();
    return commit(
        batch -> {
          String id = batch.createNode(GraphSchema.UNLISTED).getElementId();
          imports.running.put(id, () -> isOpen(caller, number));
          return id;
        });
  }

  /** Neo4j uses the object of a transaction again for later ones. */
  private static boolean isOpen(KernelTransaction transaction, long number) {
    try {
      return transaction.isOpen() && transaction.getTransactionSequenceNumber() == number;
    } catch (IllegalStateException closed) {
      return false;
    }
  }

  /**
   * Deletes the unlisted nodes that no import is filling, and returns how many records they had.
   */
  public long cleanUp(Watchdog watchdog) {
    if (!available) {
      throw new WqlException(
          ErrorCode.SETUP, "Run CALL wql.cleanup() in a transaction of its own.");
    }
    List<String> unlisted =
        commit(
            batch -> {
              try (ResourceIterator<Node> all = batch.findNodes(GraphSchema.UNLISTED)) {
                return all.stream().map(Node::getElementId).toList();
              }
            });
    imports.running.values().removeIf(runs -> !runs.getAsBoolean());
    long deleted = 0;
    for (String id : unlisted) {
      for (int count = imports.running.containsKey(id) ? 0 : 1; count > 0; deleted += count) {
        watchdog.check();
        count = commit(batch -> deleteSome(batch, id));
      }
    }
    return deleted;
  }

  private static int deleteSome(Transaction batch, String id) {
    try {
      Node holder = batch.getNodeByElementId(id);
      // An import that is committing holds this lock, and makes the node a workflow.
      batch.acquireWriteLock(holder);
      if (!holder.hasLabel(GraphSchema.UNLISTED)) {
        return 0;
      }
      List<Node> records;
      try (Stream<Node> all = WorkflowMembers.eachRecord(holder)) {
        records = all.limit(DELETED_AT_ONCE).distinct().toList();
      }
      (records.isEmpty() ? List.of(holder) : records).forEach(WorkflowMembers::delete);
      return records.size();
    } catch (NotFoundException deletedByAnotherCall) {
      return 0;
    }
  }
}
