package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.catalog.Ontology;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.catalog.Repository;
import org.wql.engine.catalog.StateIndex;
import org.wql.engine.mining.DirectlyFollowsMiner;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.importer.rdf.Term;
import org.wql.importer.rdf.Triple;
import org.wql.procedures.cache.CacheScope;
import org.wql.procedures.cache.ConflictException;
import org.wql.procedures.cache.ReadSnapshot;

/** Reads what is stored, through one call's view of it. */
public sealed class GraphCatalog implements Catalog, Repository permits GraphStore {
  /** The name under which an area's main content is cached. */
  static final String WHOLE = "";

  private static final int BYTES_PER_INDEXED_STATE = 60;

  private record Records(List<CaseRecord> all) {}

  private record Labels(List<String> all) {}

  private record Triples(List<Triple> all) {}

  final Transaction transaction;
  final ReadSnapshot view;

  GraphCatalog(Transaction transaction, ReadSnapshot view) {
    this.transaction = transaction;
    this.view = view;
  }

  final WorkflowDirectory directory() {
    return view.read(
        CacheScope.DIRECTORY,
        WHOLE,
        WorkflowDirectory.class,
        meter -> WorkflowDirectory.load(transaction, meter));
  }

  /** The element id of a workflow that was listed, and so can only just have been deleted. */
  final String owner(String workflow) {
    String node = directory().node(workflow);
    if (node == null) {
      throw new ConflictException(CacheScope.DIRECTORY);
    }
    return node;
  }

  final Node node(String id) {
    return transaction.getNodeByElementId(id);
  }

  /** The workflow as it is by now, with the ids of those of its elements that are stored. */
  final StoredWorkflow stored(String workflow) {
    return upToDate(asWritten(workflow));
  }

  final StoredWorkflow upToDate(StoredWorkflow written) {
    if (!OutdatedWorkflows.isMarked(written.workflow())) {
      return written;
    }
    WorkflowName id = written.workflow().id();
    Set<String> endings = OutdatedWorkflows.endings(written.workflow());
    Workflow discovered =
        view.read(
            CacheScope.records(written.node()),
            "discovered " + id + endings,
            Workflow.class,
            meter ->
                DirectlyFollowsMiner.discover(
                    id,
                    new RecordNodes(transaction, node(written.node()), meter).each(),
                    endings,
                    meter));
    return new StoredWorkflow(
        discovered, written.node(), written.entities(), written.containments());
  }

  final StoredWorkflow asWritten(String workflow) {
    String owner = owner(workflow);
    StoredWorkflow stored =
        view.read(
            CacheScope.model(owner),
            WHOLE,
            StoredWorkflow.class,
            meter -> WorkflowLoader.load(node(owner), meter));
    if (!stored.workflow().uri().equals(workflow)) {
      throw new ConflictException(CacheScope.DIRECTORY);
    }
    return stored;
  }

  @Override
  public List<WorkflowName> workflows() {
    return directory().names();
  }

  @Override
  public final Workflow workflow(String uri) {
    return stored(uri).workflow();
  }

  @Override
  public final Workflow workflow(Ref ref) {
    List<WorkflowName> labelled =
        ref.kind() == Ref.RefKind.NAME ? directory().labelled(ref.text()) : List.of();
    return workflow(ElementNames.workflow(labelled.isEmpty() ? workflows() : labelled, ref).uri());
  }

  @Override
  public final List<CaseRecord> records(String workflow) {
    return records(workflow, WHOLE, RecordNodes::all);
  }

  @Override
  public final Optional<CaseRecord> record(String workflow, String name) {
    return records(workflow, "record " + name, nodes -> nodes.named(name)).stream().findFirst();
  }

  private List<CaseRecord> records(
      String workflow, String name, Function<RecordNodes, List<CaseRecord>> selection) {
    String owner = owner(workflow);
    return view.read(
            CacheScope.records(owner),
            name,
            Records.class,
            meter -> new Records(selection.apply(new RecordNodes(transaction, node(owner), meter))))
        .all();
  }

  @Override
  public final long recordCount(String workflow) {
    String owner = owner(workflow);
    return view.read(
        CacheScope.records(owner),
        "count",
        Long.class,
        meter -> WorkflowMembers.eachRecord(node(owner)).count());
  }

  public final List<Triple> triplesOf(String workflow) {
    return triplesAt(owner(workflow));
  }

  public final List<Triple> sharedTriples() {
    return directory().ontologies().stream().flatMap(owner -> triplesAt(owner).stream()).toList();
  }

  private List<Triple> triplesAt(String owner) {
    return view.read(
            CacheScope.model(owner),
            "triples",
            Triples.class,
            meter -> new Triples(new TripleNodes(transaction, node(owner), meter).read()))
        .all();
  }

  @Override
  public final StateIndex stateIndex() {
    return view.read(CacheScope.ALL_MODELS, "states", StateIndex.class, this::indexStates);
  }

  private StateIndex indexStates(Watchdog meter) {
    StateIndex.IndexBuilder index = new StateIndex.IndexBuilder();
    for (WorkflowName workflow : workflows()) {
      String owner = owner(workflow.uri());
      List<String> labels =
          OutdatedWorkflows.isMarked(node(owner))
              ? workflow(workflow.uri()).states().stream().map(State::label).toList()
              : labels(owner);
      meter.check();
      meter.charge((long) BYTES_PER_INDEXED_STATE * labels.size());
      labels.forEach(label -> index.add(workflow.uri(), label));
    }
    return index.build(workflows());
  }

  /** Cached for each workflow, so that an edit of one does not have all states read again. */
  private List<String> labels(String owner) {
    return view.read(
            CacheScope.model(owner),
            "labels",
            Labels.class,
            meter -> {
              List<String> labels = new ArrayList<>();
              for (Node state : WorkflowMembers.states(node(owner), meter)) {
                meter.charge(BYTES_PER_INDEXED_STATE);
                labels.add(WorkflowLoader.name(state).label());
              }
              return new Labels(labels);
            })
        .all();
  }

  @Override
  public final Ontology ontology() {
    return view.read(CacheScope.ALL_MODELS, "ontology", Ontology.class, this::loadOntology);
  }

  private Ontology loadOntology(Watchdog meter) {
    return new Ontology(
        Stream.concat(
                directory().ontologies().stream(),
                workflows().stream().map(workflow -> owner(workflow.uri())))
            .flatMap(owner -> new TripleNodes(transaction, node(owner), meter).read().stream())
            .map(
                triple ->
                    new org.wql.engine.catalog.RdfStatement(
                        triple.subject(), triple.predicate(), comparable(triple.object())))
            .toList());
  }

  private static Object comparable(Term term) {
    if (!(term instanceof Term.Literal literal)) {
      return new RdfResource(term.text());
    }
    Object value = literal.value();
    return value instanceof Long whole ? (Object) whole.doubleValue() : value;
  }
}
