package org.wql.procedures;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.wql.procedures.cache.Area;
import org.wql.procedures.cache.Commits;
import org.wql.procedures.graph.ChangedAreas;

/** Announces every commit of a database. */
record CommitListener(Commits commits) implements TransactionEventListener<Commits.Turn> {
  @Override
  public Commits.Turn beforeCommit(
      TransactionData data, Transaction transaction, GraphDatabaseService database) {
    Set<Area> areas;
    try {
      areas = ChangedAreas.of(data);
    } catch (RuntimeException changedByAnotherCommit) {
      areas = Set.of(Area.EVERYTHING);
    }
    lockWorkflows(areas, transaction);
    return commits.begin(areas);
  }

  /**
   * Neo4j locks a relationship's ends only while it commits. If a WQL writer held one of them and
   * waited for that commit, nothing would detect the deadlock. So a commit queues with the writers
   * before it is announced, where Neo4j sees both sides.
   */
  private static void lockWorkflows(Set<Area> areas, Transaction transaction) {
    for (String owner : areas.stream().map(Area::owner).distinct().sorted().toList()) {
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
  public void afterCommit(TransactionData data, Commits.Turn turn, GraphDatabaseService database) {
    commits.finish(turn, isLogged(data));
  }

  /** There is no turn if another listener refused the commit before ours was asked. */
  @Override
  public void afterRollback(
      TransactionData data, Commits.@Nullable Turn turn, GraphDatabaseService database) {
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
