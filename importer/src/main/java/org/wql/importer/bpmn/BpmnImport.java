package org.wql.importer.bpmn;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.net.DiagramAssumptions;
import org.wql.importer.Document;
import org.wql.importer.ImportReport;
import org.wql.importer.ImportRequest;

/** Imports a BPMN 2.0 file: one workflow for each process, stored as it was drawn. */
public final class BpmnImport {
  public static final List<String> OPTIONS =
      List.of("workflow", SimulationParameters.OPTION, BpsimScenario.OPTION);

  private static final int HEAD_LENGTH = 1 << 16;

  /**
   * The bytes, the text that they decode to, and the parser's buffer as it grows for a long value.
   */
  private static final int MEMORY_PER_BYTE = 16;

  private static final Pattern EXTENSIONS = Pattern.compile("(?i)(\\.(bpmn(20?)?|xml|gz))+$");

  private BpmnImport() {}

  public static boolean recognises(Document document) throws IOException {
    try (InputStream content = document.open()) {
      return XmlReader.startsAsBpmn(
          XmlText.decode(content.readNBytes(HEAD_LENGTH), new BpmnDocument("")));
    }
  }

  /** The file's workflows without simulation parameters. Nothing is stored. */
  public static List<Workflow> read(byte[] content, String name, Watchdog watchdog) {
    watchdog.charge((long) MEMORY_PER_BYTE * content.length);
    Definitions definitions = definitions(content, new BpmnDocument(name), watchdog);
    return new DiagramReader(definitions, Limits.DEFAULTS.nesting())
        .read(stem(name), unused -> Optional.empty());
  }

  public static List<ImportReport> run(ImportRequest request) throws IOException {
    String fileName = request.document().fileName();
    BpmnDocument source = new BpmnDocument(fileName == null ? "The BPMN content" : fileName);
    String stem = fileName == null ? "" : stem(fileName);
    String base = String.valueOf(request.config().getOrDefault("workflow", stem));
    byte[] content = request.document().readAll(request.watchdog(), MEMORY_PER_BYTE);
    Definitions definitions = definitions(content, source, request.watchdog());
    Store store = request.store();
    List<WorkflowName> stored = store.workflows();
    List<Workflow> workflows =
        new DiagramReader(definitions, request.limits().nesting())
            .read(base, name -> replaced(name, stored, store, source));
    Optional<Parameters> parameters = new SimulationParameters(definitions).find(request, stem);
    if (parameters.isPresent()) {
      workflows = new ParameterBinding(parameters.get(), definitions).applyTo(workflows);
    }
    LayoutReader layouts = new LayoutReader(definitions, request.watchdog());
    workflows = workflows.stream().map(source::withAssumptions).map(layouts::addTo).toList();
    source.warn(
        "These workflows stay stored, though the file does not hold them",
        left(base, stored, workflows));
    workflows.forEach(store::save);
    List<ImportReport> reports = new ArrayList<>();
    for (Workflow workflow : workflows) {
      reports.add(report(workflow, reports.isEmpty() ? source.warnings() : List.of()));
    }
    return reports;
  }

  private static Definitions definitions(byte[] content, BpmnDocument source, Watchdog watchdog) {
    return new Definitions(
        XmlReader.read(XmlText.decode(content, source), source, watchdog), source);
  }

  private static String stem(String fileName) {
    return EXTENSIONS.matcher(fileName).replaceFirst("");
  }

  /** The URI of the workflow that a diagram of this name replaces, so that its records stay. */
  private static Optional<String> replaced(
      String name, List<WorkflowName> stored, Store store, BpmnDocument source) {
    for (WorkflowName namesake : stored.stream().filter(id -> id.label().equals(name)).toList()) {
      Workflow.Origin origin = store.lock(namesake.uri()).origin();
      if (origin == Workflow.Origin.DRAWN) {
        source.warn(
            "<%s> is also called \"%s\". The option workflow gives the diagram another name."
                .formatted(namesake.uri(), name));
        continue;
      } else if (origin == Workflow.Origin.DISCOVERED) {
        source.warn(
            "The diagram replaces the workflow \"%s\" that was discovered from a log. Its records stay."
                .formatted(name));
      }
      return Optional.of(namesake.uri());
    }
    return Optional.empty();
  }

  /** What an earlier version of the file stored under names that it no longer gives. */
  private static List<String> left(String base, List<WorkflowName> stored, List<Workflow> read) {
    Set<String> names = read.stream().map(Workflow::label).collect(Collectors.toSet());
    return stored.stream()
        .map(WorkflowName::label)
        .filter(name -> !names.contains(name) && (name.equals(base) || name.startsWith(base + "/")))
        .map(name -> '"' + name + '"')
        .toList();
  }

  private static ImportReport report(Workflow workflow, List<String> fileWarnings) {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("states", (long) workflow.states().size());
    counts.put("transitions", (long) workflow.transitions().size());
    List<String> warnings = new ArrayList<>(fileWarnings);
    warnings.addAll(DiagramAssumptions.of(workflow));
    return new ImportReport(workflow.label(), "bpmn", counts, warnings);
  }
}
