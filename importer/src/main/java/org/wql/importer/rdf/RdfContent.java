package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.importer.Import;
import org.wql.importer.ImportReport;
import org.wql.importer.process.ProcessTypes;

/** What one set of triples holds. All of it is read and checked before any is stored. */
final class RdfContent {
  /** What goes to one workflow, which the file either holds or only has records for. */
  private static final class Delivery {
    final Workflow workflow;
    final boolean inFile;
    final List<String> warnings = new ArrayList<>();
    List<CaseRecord> records = List.of();
    Collection<Triple> triples = List.of();

    Delivery(Workflow workflow, boolean inFile) {
      this.workflow = workflow;
      this.inFile = inFile;
    }
  }

  private final Store store;
  private final ForeignTriples foreign;
  private final Watchdog watchdog;
  private final Graph graph;
  private final ValueReader values;
  private final WorkflowReader workflows;
  private final Map<String, Delivery> deliveries = new LinkedHashMap<>();

  RdfContent(List<Triple> triples, Store store, ForeignTriples foreign, Watchdog watchdog) {
    this.store = store;
    this.foreign = foreign;
    this.watchdog = watchdog;
    graph = new Graph(triples);
    values = new ValueReader(graph);
    workflows = new WorkflowReader(graph, new Classes(graph, foreign::sharedTriples), values);
  }

  /**
   * Stores everything, and reports on each workflow.
   *
   * @param keepUnrelated whether to keep foreign triples that no workflow refers to
   */
  List<ImportReport> store(String format, List<String> fileWarnings, boolean keepUnrelated) {
    for (String subject : workflows.workflows()) {
      watchdog.check();
      expect(workflows.read(subject));
    }
    ProcessTypes processTypes =
        new ProcessTypes(
            new ProcessResources(graph, values, foreign::sharedTriples, workflows.workflows()),
            watchdog);
    processTypes.subjects().forEach(subject -> expect(processTypes.read(subject)));
    List<WorkflowName> stored = store.workflows();
    readRecords(stored);
    Leftovers leftovers = new Leftovers(graph.unread());
    List<String> warnings = new ArrayList<>(fileWarnings);
    leftovers.strayWarning().ifPresent(warnings::add);
    Set<Triple> shared = distribute(leftovers.foreign(), keepUnrelated);
    if (deliveries.isEmpty() && (shared.isEmpty() || holdsStates())) {
      throw new WqlException(
          ErrorCode.IMPORT,
          graph.subjects().isEmpty()
              ? "There are no triples."
              : "There is no w:Workflow, which would list its states with w:hasStateMachineElement"
                  + " (w: is <"
                  + W
                  + ">).");
    }
    foreign.shareTriples(shared);
    List<ImportReport> reports = new ArrayList<>();
    Set<String> storedUris = stored.stream().map(WorkflowName::uri).collect(Collectors.toSet());
    Map<String, Long> namesakes = namesakes(stored);
    for (Delivery delivery : deliveries.values()) {
      if (reports.isEmpty()) {
        delivery.warnings.addAll(warnings);
      }
      if (namesakes.getOrDefault(delivery.workflow.label(), 0L) > 1) {
        delivery.warnings.add(
            "Another workflow is called \"%s\" too, so a query must give the URI <%s>."
                .formatted(delivery.workflow.label(), delivery.workflow.uri()));
      }
      reports.add(deliver(delivery, format, storedUris.contains(delivery.workflow.uri())));
    }
    if (reports.isEmpty()) {
      warnings.add(Import.NOTHING_STORED + " Its triples are kept for FIND.");
      return List.of(
          new ImportReport(null, format, Map.of("triples", (long) shared.size()), warnings));
    }
    return reports;
  }

  private void expect(Workflow workflow) {
    Delivery delivery = new Delivery(workflow, true);
    delivery.warnings.addAll(graph.takeWarnings());
    deliveries.put(workflow.uri(), delivery);
  }

  private boolean holdsStates() {
    return graph.subjects().stream().anyMatch(subject -> graph.has(subject, FSM + "Source"));
  }

  private Map<String, Long> namesakes(List<WorkflowName> stored) {
    return known(stored).stream()
        .collect(Collectors.groupingBy(WorkflowName::label, Collectors.counting()));
  }

  private List<WorkflowName> known(List<WorkflowName> stored) {
    return Stream.concat(
            deliveries.values().stream().map(delivery -> delivery.workflow.id()),
            stored.stream().filter(name -> !deliveries.containsKey(name.uri())))
        .toList();
  }

  private void readRecords(List<WorkflowName> stored) {
    List<WorkflowName> known = known(stored);
    Map<Term, String> owners = new HashMap<>();
    Map<String, List<String>> byWorkflow = new LinkedHashMap<>();
    for (String subject : graph.subjects()) {
      if (graph.isA(subject, WQL + "Record")) {
        String owner =
            owners.computeIfAbsent(
                graph.required(subject, WQL + "of"),
                term ->
                    ElementNames.workflow(known, RecordReader.reference(term, workflows::uri))
                        .uri());
        byWorkflow.computeIfAbsent(owner, uri -> new ArrayList<>()).add(subject);
      }
    }
    byWorkflow.forEach(
        (uri, records) -> {
          watchdog.check();
          Delivery delivery =
              deliveries.computeIfAbsent(uri, key -> new Delivery(store.lock(key), false));
          delivery.records =
              new RecordReader(graph, values, delivery.workflow, workflows::uri).read(records);
          delivery.warnings.addAll(graph.takeWarnings());
        });
  }

  /** Gives each workflow of the file its foreign triples, and returns those that are shared. */
  private Set<Triple> distribute(List<Triple> unread, boolean keepUnrelated) {
    Set<Triple> rest = new LinkedHashSet<>();
    unread.forEach(triple -> rest.add(triple.renamed(workflows::uri)));
    List<Delivery> inFile = deliveries.values().stream().filter(each -> each.inFile).toList();
    Descriptions descriptions = new Descriptions(rest);
    if (!keepUnrelated) {
      List<String> roots =
          inFile.stream()
              .flatMap(each -> Descriptions.resourcesOf(each.workflow).stream())
              .toList();
      rest.retainAll(descriptions.reachable(roots, term -> true));
    }
    if (inFile.size() == 1) {
      inFile.get(0).triples = rest;
      return Set.of();
    }
    for (Delivery delivery : inFile) {
      delivery.triples =
          descriptions.reachable(Descriptions.resourcesOf(delivery.workflow), Term::isBlank);
      delivery.triples.forEach(rest::remove);
    }
    return rest;
  }

  private ImportReport deliver(Delivery delivery, String format, boolean wasStored) {
    Workflow workflow = delivery.workflow;
    Map<String, Long> counts = new LinkedHashMap<>();
    if (delivery.inFile) {
      if (wasStored && differsFromStored(workflow)) {
        delivery.warnings.add(
            "The stored workflow <%s> was replaced. Its records were kept."
                .formatted(workflow.uri()));
      }
      store.save(workflow);
      foreign.replaceTriples(workflow.uri(), delivery.triples);
      counts.put("states", (long) workflow.states().size());
      counts.put("transitions", (long) workflow.transitions().size());
    }
    if (!delivery.records.isEmpty()) {
      store.saveRecords(workflow.uri(), delivery.records);
      counts.put("records", (long) delivery.records.size());
    }
    if (!delivery.triples.isEmpty()) {
      counts.put("triples", (long) delivery.triples.size());
    }
    return new ImportReport(workflow.label(), format, counts, delivery.warnings);
  }

  private boolean differsFromStored(Workflow workflow) {
    try {
      return !store.lock(workflow.uri()).equals(workflow);
    } catch (WqlException brokenByHand) {
      return true;
    }
  }
}
