package org.wql.procedures;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.wql.procedures.cache.ReadSnapshot;

/**
 * Passes what one call has read on to the next call of its transaction. A transaction with writes
 * cannot use the shared cache, and would load everything again for each row of an UNWIND.
 */
final class TransactionReadCache {
  /**
   * A point in the life of one transaction. Neo4j uses a transaction's object again for others.
   *
   * @param revision grows with every write; 0 before the first
   */
  record Moment(long transaction, long revision) {
    static Moment of(KernelTransaction transaction) {
      TxStateHolder holder = (TxStateHolder) transaction;
      return new Moment(
          transaction.getTransactionSequenceNumber(),
          holder.hasTxStateWithChanges() ? holder.txState().getDataRevision() : 0);
    }
  }

  private record Left(Moment moment, ReadSnapshot.ReadSet memory) {}

  private final Cache<KernelTransaction, Left> left =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().softValues().build();

  /** What the last call left, if nothing was written since; else an empty memory. */
  ReadSnapshot.ReadSet take(KernelTransaction transaction, Moment now) {
    Left last = left.asMap().remove(transaction);
    return last != null && last.moment().equals(now) ? last.memory() : new ReadSnapshot.ReadSet();
  }

  void leave(KernelTransaction transaction, Moment known, ReadSnapshot.ReadSet memory) {
    if (known.revision() > 0) {
      left.put(transaction, new Left(known, memory));
    }
  }
}
