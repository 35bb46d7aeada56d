package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.wql.engine.base.Watchdog;
import org.wql.importer.log.LogStore;
import org.wql.importer.log.StoredCase;

/**
 * Writes the records of one import. If they fit in one batch, the caller's transaction takes them.
 * Otherwise batches of their own put them on an unlisted node, with copies of the workflow's other
 * records, and in the caller's transaction that node takes the place of the workflow's. So one
 * small commit shows them all, and an import that is killed shows none.
 */
final class RecordBatches implements LogStore.CaseWriter {
  private static final long BYTES_PER_CASE_OF_BATCH = 3000;
  private static final long BYTES_PER_NAME = 100;
  private static final long BYTES_PER_LINKED_RECORD = 400;

  /** The properties of a record, and the node that it replaces. */
  private record Pending(Map<String, Object> properties, @Nullable Node old) {}

  private final GraphStore store;
  private final BatchTransactions batches;
  private final @Nullable RecordNodes stored;
  private final int batchSize;
  private final Watchdog watchdog;
  private final List<Pending> pending = new ArrayList<>();
  private final Set<Object> replacedNames = new HashSet<>();

  /** The element ids of the copies of those records that others have linked to. */
  private final Map<Node, String> linkedCopies = new HashMap<>();

  private @Nullable String unlisted;
  private long pendingBytes;
  private long commits;

  /** There is nothing stored where the workflow is new or has no records. */
  RecordBatches(
      GraphStore store,
      BatchTransactions batches,
      @Nullable RecordNodes stored,
      int batchSize,
      Watchdog watchdog) {
    this.store = store;
    this.batches = batches;
    this.stored = stored;
    this.batchSize = batches.available() ? batchSize : LogStore.UNBATCHED;
    this.watchdog = watchdog;
  }

  @Override
  public void add(StoredCase changed) {
    String name = changed.record().name();
    Node old = stored == null ? null : stored.find(name).orElse(null);
    if (old != null) {
      watchdog.charge(BYTES_PER_NAME + name.length());
      replacedNames.add(name);
    }
    hold(new Pending(RecordProperties.of(changed), old));
  }

  private void hold(Pending record) {
    if (pending.size() >= batchSize || pendingBytes > BYTES_PER_CASE_OF_BATCH * batchSize) {
      flush();
    }
    long bytes = 2 * ElementProperties.bytes(record.properties());
    watchdog.charge(bytes);
    pendingBytes += bytes;
    pending.add(record);
  }

  private void flush() {
    String holder = unlisted != null ? unlisted : batches.createUnlisted();
    unlisted = holder;
    commits++;
    batches.commit(
        batch -> {
          Node owner = batch.getNodeByElementId(holder);
          pending.forEach(record -> copy(record, RecordNodes.create(batch, owner)));
          return true;
        });
    pending.clear();
    watchdog.charge(-pendingBytes);
    pendingBytes = 0;
  }

  /** What others have added to a record's node stays with the record. */
  private void copy(Pending record, Node copy) {
    watchdog.check();
    record.properties().forEach(copy::setProperty);
    Node old = record.old();
    if (old != null) {
      old.getLabels().forEach(copy::addLabel);
      for (String key : old.getPropertyKeys()) {
        if (!RecordProperties.isOurs(key)) {
          copy.setProperty(key, old.getProperty(key));
        }
      }
      if (old.getDegree() > 1) {
        watchdog.charge(BYTES_PER_LINKED_RECORD);
        linkedCopies.put(old, copy.getElementId());
      }
    }
  }

  @Override
  public long finish(String workflow) {
    if (unlisted == null) {
      RecordNodes nodes = store.changeRecords(workflow);
      pending.forEach(record -> nodes.write(record.old(), record.properties()));
      return 0;
    }
    if (stored != null) {
      try (Stream<Node> all = stored.nodes()) {
        all.filter(node -> !replacedNames.contains(node.getProperty(GraphSchema.NAME, "")))
            .forEach(node -> hold(new Pending(node.getAllProperties(), node)));
      }
    }
    flush();
    Map<Node, Node> copies = new HashMap<>();
    linkedCopies.forEach((old, id) -> copies.put(old, store.node(id)));
    store.moveWorkflow(workflow, store.node(Objects.requireNonNull(unlisted)), copies);
    return commits;
  }
}
