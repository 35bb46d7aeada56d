package org.wql.procedures.graph;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.importer.log.LogStore;
import org.wql.importer.log.StoredCase;

/** The stored graph as an import of a log uses it. It reads past the cache, under the lock. */
record GraphLogStore(GraphStore store, BatchTransactions batches, Watchdog watchdog)
    implements LogStore {
  private Node node(String workflow) {
    return store.node(store.owner(workflow));
  }

  private RecordNodes records(String workflow) {
    return new RecordNodes(store.transaction, node(workflow), watchdog);
  }

  @Override
  public boolean lockAsDirectlyFollows(String workflow) {
    return WorkflowLoader.withoutElements(store.lockNode(workflow)).semantics()
        == Workflow.Semantics.DIRECTLY_FOLLOWS;
  }

  @Override
  public long recordCount(String workflow) {
    return node(workflow).getDegree(GraphSchema.OF, Direction.INCOMING);
  }

  @Override
  public Optional<StoredCase> storedCase(String workflow, String name) {
    return records(workflow)
        .find(name)
        .map(node -> RecordProperties.readCase(node.getAllProperties()));
  }

  @Override
  public Iterable<CaseRecord> eachRecord(String workflow) {
    return records(workflow).each();
  }

  @Override
  public CaseWriter writer(@Nullable String workflow, int batchSize) {
    RecordNodes stored = workflow == null || recordCount(workflow) == 0 ? null : records(workflow);
    return new RecordBatches(store, batches, stored, batchSize, watchdog);
  }

  @Override
  public boolean isOutdated(String workflow) {
    return OutdatedWorkflows.isMarked(node(workflow));
  }

  @Override
  public boolean markOutdated(String workflow, Set<String> endsWith) {
    store.changeModel(store.owner(workflow));
    OutdatedWorkflows.mark(node(workflow), endsWith);
    return true;
  }
}
