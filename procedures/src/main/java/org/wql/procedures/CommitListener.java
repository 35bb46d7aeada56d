package org.wql.procedures;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.wql.procedures.cache.CacheScope;
import org.wql.procedures.cache.CommitTracker;
import org.wql.procedures.graph.ChangedScopes;

/** Announces every commit of a database. */
record CommitListener(CommitTracker commits)
    implements TransactionEventListener<CommitTracker.Turn> {
  @Override
  public CommitTracker.Turn beforeCommit(
      TransactionData data, Transaction transaction, GraphDatabaseService database) {
    Set<CacheScope> areas;
    try {
      areas = ChangedScopes.of(data);
    } catch (RuntimeException changedByAnotherCommit) {
      areas = Set.of(CacheScope.EVERYTHING);
    }
    lockWorkflows(areas, transaction);
    return commits.begin(areas);
  }

  /**
   * Neo4j locks a relationship's ends only while it commits. If a WQL writer held one of them and
   * waited for that commit, nothing would detect the deadlock. So a commit queues with the writers
   * before it is announced, where Neo4j sees both sides.
   */
  private static void lockWorkflows(Set<CacheScope> areas, Transaction transaction) {
    for (String owner : areas.stream().map(CacheScope::owner).distinct().sorted().toList()) {
      try {
        if (!owner.isEmpty()) {
          transaction.acquireWriteLock(transaction.getNodeByElementId(owner));
        }
      } catch (NotFoundException deleted) {
        // Whoever deletes a workflow holds its lock.
      }
    }
  }

  @Override
  public void afterCommit(
      TransactionData data, CommitTracker.Turn turn, GraphDatabaseService database) {
    commits.finish(turn, isLogged(data));
  }

  /** There is no turn if another listener refused the commit before ours was asked. */
  @Override
  public void afterRollback(
      TransactionData data, CommitTracker.@Nullable Turn turn, GraphDatabaseService database) {
    if (turn != null) {
      commits.finish(turn, false);
    }
  }

  /** A transaction whose changes cancel out gets no id. */
  private static boolean isLogged(TransactionData data) {
    try {
      return data.getTransactionId() > 0;
    } catch (IllegalStateException noId) {
      return false;
    }
  }
}
