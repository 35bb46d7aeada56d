package org.wql.procedures.cache;

import java.util.Set;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.TransactionId;
import org.neo4j.storageengine.api.TransactionIdStore;

/**
 * What a reader may see. Only readers with equal privileges share what they have loaded.
 *
 * @param revision stands for what the roles were granted when the reader's transaction began
 */
public record Privileges(Set<String> roles, long revision) {
  /**
   * Grants are kept in the system database, so each commit there starts a new revision. A
   * transaction that began before it may still hold the earlier grants, and gets a revision of its
   * own.
   */
  public static Privileges of(KernelTransaction reader, TransactionIdStore system) {
    TransactionId last = system.getLastCommittedTransaction();
    return new Privileges(
        reader.securityContext().roles(),
        reader.startTime() > last.commitTimestamp()
            ? last.id()
            : -reader.getTransactionSequenceNumber());
  }
}
