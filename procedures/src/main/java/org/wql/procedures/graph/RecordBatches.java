package org.wql.procedures.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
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

  /** Writing is most of an import's time, so parts of a batch are committed side by side. */
  private static final int MOST_WRITERS = Math.min(Runtime.getRuntime().availableProcessors(), 3);

  private static final int PARTS_OF_A_BATCH = 4;

  /** The properties of a record, the node that it replaces, and the memory charged for it. */
  private record Pending(Map<String, Object> properties, @Nullable Node old, long bytes) {}

  /** A record's node, as another thread is to create it. */
  private record Copy(Map<String, Object> properties, List<Label> labels) {}

  /** Records on their way, and the element ids that they get. */
  private record Part(List<Pending> records, CompletableFuture<List<String>> ids) {}

  private final GraphStore store;
  private final BatchTransactions batches;
  private final @Nullable RecordNodes stored;
  private final int batchSize;
  private final Watchdog watchdog;
  private final List<Pending> pending = new ArrayList<>();
  private final Deque<Part> underWay = new ArrayDeque<>();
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
    hold(RecordProperties.of(changed), old);
  }

  private void hold(Map<String, Object> properties, @Nullable Node old) {
    int most = unlisted == null ? batchSize : partSize();
    if (pending.size() >= most || pendingBytes > BYTES_PER_CASE_OF_BATCH * most) {
      flush();
    }
    long bytes = 2 * ElementProperties.bytes(properties);
    watchdog.charge(bytes);
    pendingBytes += bytes;
    pending.add(new Pending(properties, old, bytes));
  }

  private int partSize() {
    return Math.max(1, batchSize / PARTS_OF_A_BATCH);
  }

  private void flush() {
    String holder = unlisted != null ? unlisted : batches.createUnlisted();
    int size = unlisted != null ? pending.size() : 1 + pending.size() / PARTS_OF_A_BATCH;
    unlisted = holder;
    for (int from = 0; from < pending.size(); from += size) {
      List<Pending> records =
          List.copyOf(pending.subList(from, Math.min(from + size, pending.size())));
      List<Copy> copies = records.stream().map(RecordBatches::copy).toList();
      awaitAllBut(MOST_WRITERS - 1);
      underWay.add(new Part(records, batches.commitAside(batch -> write(copies, holder, batch))));
      commits++;
    }
    pending.clear();
    pendingBytes = 0;
  }

  /** What others have added to a record's node stays with the record. */
  private static Copy copy(Pending record) {
    Node old = record.old();
    if (old == null) {
      return new Copy(record.properties(), List.of());
    }
    Map<String, Object> properties = new HashMap<>(record.properties());
    for (String key : old.getPropertyKeys()) {
      if (!RecordProperties.isOurs(key)) {
        properties.put(key, old.getProperty(key));
      }
    }
    return new Copy(properties, UnlistedNodes.labels(old));
  }

  private static List<String> write(List<Copy> copies, String holder, Transaction batch) {
    Node owner = batch.getNodeByElementId(holder);
    List<String> ids = new ArrayList<>(copies.size());
    for (Copy copy : copies) {
      Node node = RecordNodes.create(batch, owner);
      copy.labels().forEach(node::addLabel);
      copy.properties().forEach(node::setProperty);
      ids.add(node.getElementId());
    }
    return ids;
  }

  private void awaitAllBut(int parts) {
    watchdog.check();
    while (underWay.size() > parts) {
      Part part = underWay.remove();
      List<String> ids = BatchTransactions.await(part.ids());
      for (int i = 0; i < ids.size(); i++) {
        Pending record = part.records().get(i);
        watchdog.charge(-record.bytes());
        if (record.old() != null && record.old().getDegree() > 1) {
          watchdog.charge(BYTES_PER_LINKED_RECORD);
          linkedCopies.put(record.old(), ids.get(i));
        }
      }
    }
  }

  /** After a failure, lets the parts under way end, so that a cleanup finds them all. */
  @Override
  public void close() {
    underWay.forEach(part -> part.ids().exceptionally(failure -> List.of()).join());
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
            .forEach(node -> hold(node.getAllProperties(), node));
      }
    }
    flush();
    awaitAllBut(0);
    Map<Node, Node> copies = new HashMap<>();
    linkedCopies.forEach((old, id) -> copies.put(old, store.node(id)));
    store.moveWorkflow(workflow, store.node(Objects.requireNonNull(unlisted)), copies);
    return commits;
  }
}
