package org.wql.procedures.graph;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.importer.log.LogStore;
import org.wql.importer.rdf.ForeignTriples;
import org.wql.importer.rdf.Triple;
import org.wql.procedures.cache.CacheScope;
import org.wql.procedures.cache.ConflictException;
import org.wql.procedures.cache.ReadSnapshot;

/** Changes what is stored, for one attempt at one statement or import. */
public final class GraphStore extends GraphCatalog
    implements Store, ForeignTriples, LogStore.Provider {
  /** A workflow as the statement got it to edit, which is what its edits are compared with. */
  private record Locked(StoredWorkflow stored, long changedAt) {}

  private final Consumer<String> locks;
  private final BatchTransactions batches;
  private final Watchdog watchdog;
  private final Map<String, Locked> locked = new HashMap<>();
  private final Set<String> created = new HashSet<>();
  private @Nullable WorkflowDirectory firstListed;
  private int mostDeletedRecords = LogStore.UNBATCHED;

  /** {@code locks} takes a lock of any name, until the transaction ends. */
  public GraphStore(
      Transaction transaction,
      ReadSnapshot view,
      Consumer<String> locks,
      BatchTransactions batches,
      Watchdog watchdog) {
    super(transaction, view);
    this.locks = locks;
    this.batches = batches;
    this.watchdog = watchdog;
  }

  /** Creates the indexes that are missing, and returns them. */
  public List<Indexes.Definition> setUp() {
    directory();
    if (Indexes.missing(transaction).isEmpty()) {
      return List.of();
    }
    locks.accept("setup");
    return Indexes.create(transaction);
  }

  /** Refuses a database that is not set up, or whose format is newer than ours. */
  public void requireWritable() {
    directory();
    Indexes.require(transaction);
  }

  @Override
  public List<WorkflowName> workflows() {
    if (firstListed == null) {
      firstListed = directory();
    }
    return super.workflows();
  }

  @Override
  public LogStore logs() {
    return new GraphLogStore(this, batches, watchdog);
  }

  /** A workflow with more records than this leaves them to a cleanup when it is deleted. */
  public void deleteAtMost(int records) {
    mostDeletedRecords = records;
  }

  @Override
  public Workflow lock(String uri) {
    return upToDate(lockAsWritten(uri).stored()).workflow();
  }

  private Locked lockAsWritten(String uri) {
    String owner = lockNode(uri).getElementId();
    Locked current = new Locked(asWritten(uri), view.changedAt(CacheScope.model(owner), WHOLE));
    locked.put(uri, current);
    return current;
  }

  /** Lets an unlisted node, with its records, take the place of a workflow's. */
  void moveWorkflow(String workflow, Node successor, Map<Node, Node> recordCopies) {
    Node node = lockNode(workflow);
    WorkflowName name = WorkflowLoader.name(node);
    changeModel(node.getElementId());
    view.change(CacheScope.records(node.getElementId()));
    changeDirectory(directory -> directory.put(name, successor.getElementId()));
    locked.remove(workflow);
    UnlistedNodes.takeOver(node, successor, recordCopies);
  }

  /** The named lock also covers a workflow that does not exist yet; Cypher knows the node's. */
  Node lockNode(String workflow) {
    locks.accept("workflow " + workflow);
    Node node = node(owner(workflow));
    transaction.acquireWriteLock(node);
    return node;
  }

  @Override
  public void save(Workflow workflow) {
    Locked before = locked.get(workflow.uri());
    if (before == null) {
      before = lockForSaving(workflow);
    }
    if (before.stored().workflow().equals(workflow)) {
      return;
    }
    CacheScope model = changeModel(before.stored().node());
    StoredWorkflow after =
        new WorkflowWriter(transaction, before.stored(), workflow, watchdog).write();
    if (!before.stored().workflow().id().equals(workflow.id())) {
      changeDirectory(directory -> directory.put(workflow.id(), after.node()));
    }
    view.keep(model, WHOLE, after, before.changedAt());
    locked.put(workflow.uri(), new Locked(after, before.changedAt()));
  }

  private Locked lockForSaving(Workflow workflow) {
    String uri = workflow.uri();
    locks.accept("workflow " + uri);
    if (directory().node(uri) == null) {
      locks.accept("name " + workflow.label());
      directory().labelled(workflow.label()).forEach(namesake -> requireListed(namesake.uri()));
      created.add(uri);
      return replace(transaction.createNode(GraphSchema.WQL, GraphSchema.WORKFLOW), workflow);
    }
    requireListed(uri);
    try {
      return lockAsWritten(uri);
    } catch (WqlException brokenWithCypher) {
      return replace(lockNode(uri), workflow);
    }
  }

  /** The statement decided what to do from a list, which must not have missed this workflow. */
  private void requireListed(String uri) {
    if (firstListed != null && firstListed.node(uri) == null && !created.contains(uri)) {
      throw new ConflictException(CacheScope.DIRECTORY);
    }
  }

  private Locked replace(Node node, Workflow workflow) {
    changeDirectory(directory -> directory.put(workflow.id(), node.getElementId()));
    changeModel(node.getElementId());
    Locked empty = new Locked(WorkflowWriter.clear(node, workflow, watchdog), -1);
    locked.put(workflow.uri(), empty);
    return empty;
  }

  @Override
  public void delete(String workflow) {
    Node node = lockNode(workflow);
    changeDirectory(directory -> directory.remove(workflow));
    changeModel(node.getElementId());
    view.change(CacheScope.records(node.getElementId()));
    boolean atOnce = node.getDegree(GraphSchema.OF, Direction.INCOMING) <= mostDeletedRecords;
    for (List<Node> members :
        List.of(
            atOnce ? WorkflowMembers.records(node) : List.<Node>of(),
            WorkflowMembers.resources(node),
            WorkflowMembers.load(node),
            WorkflowMembers.states(node, watchdog))) {
      for (Node member : members) {
        watchdog.check();
        WorkflowMembers.delete(member);
      }
    }
    UnlistedNodes.discard(node);
    locked.remove(workflow);
  }

  @Override
  public void saveRecords(String workflow, Iterable<CaseRecord> records) {
    Map<String, CaseRecord> byName = new LinkedHashMap<>();
    records.forEach(record -> byName.put(record.name(), record));
    changeRecords(workflow).save(List.copyOf(byName.values()));
  }

  @Override
  public void deleteRecord(String workflow, String name) {
    changeRecords(workflow).find(name).ifPresent(WorkflowMembers::delete);
  }

  @Override
  public void replaceTriples(String workflow, Collection<Triple> triples) {
    Node node = lockNode(workflow);
    changeModel(node.getElementId());
    new TripleNodes(transaction, node, watchdog).replace(triples);
  }

  @Override
  public void shareTriples(Collection<Triple> triples) {
    if (triples.isEmpty()) {
      return;
    }
    locks.accept("shared triples");
    Node node;
    if (directory().ontologies().isEmpty()) {
      view.change(CacheScope.DIRECTORY);
      node = transaction.createNode(GraphSchema.WQL, GraphSchema.ONTOLOGY);
      node.setProperty(GraphSchema.FORMAT, GraphSchema.FORMAT_VERSION);
    } else {
      node = node(directory().ontologies().get(0));
    }
    changeModel(node.getElementId());
    TripleNodes shared = new TripleNodes(transaction, node, watchdog);
    shared.replace(Stream.concat(shared.read().stream(), triples.stream()).toList());
  }

  /** Turns what rows want drawn into Cypher paths. */
  public CypherPaths drawings() {
    return new CypherPaths(this, watchdog);
  }

  /** What is written from here on may be more than an earlier plugin can keep. */
  private static void raiseFormat(Node node) {
    if (node.getProperty(GraphSchema.FORMAT, null) instanceof Number format
        && format.longValue() < GraphSchema.FORMAT_VERSION) {
      node.setProperty(GraphSchema.FORMAT, GraphSchema.FORMAT_VERSION);
    }
  }

  CacheScope changeModel(String owner) {
    raiseFormat(node(owner));
    view.change(CacheScope.model(owner));
    view.change(CacheScope.ALL_MODELS);
    return CacheScope.model(owner);
  }

  RecordNodes changeRecords(String workflow) {
    Node node = lockNode(workflow);
    if (OutdatedWorkflows.isMarked(node)) {
      view.change(CacheScope.ALL_MODELS);
    }
    raiseFormat(node);
    view.change(CacheScope.records(node.getElementId()));
    return new RecordNodes(transaction, node, watchdog);
  }

  /** Edits a copy instead of loading it again, since one file may hold thousands of workflows. */
  private void changeDirectory(Consumer<WorkflowDirectory> change) {
    WorkflowDirectory own = directory().changeable();
    long changedAt = view.changedAt(CacheScope.DIRECTORY, WHOLE);
    change.accept(own);
    view.change(CacheScope.DIRECTORY);
    view.keep(CacheScope.DIRECTORY, WHOLE, own, changedAt);
  }
}
