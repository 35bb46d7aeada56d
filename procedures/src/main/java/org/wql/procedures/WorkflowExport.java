package org.wql.procedures;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.importer.ExportFormat;
import org.wql.importer.ExportedFile;
import org.wql.importer.bpmn.export.BpmnExport;
import org.wql.importer.log.LogExport;
import org.wql.importer.rdf.RdfExport;
import org.wql.procedures.graph.GraphStore;

/** Writes a workflow, or its records, in the format that the config asks for. */
final class WorkflowExport {
  static final List<String> CONFIG_KEYS = List.of("records", "format", "fileName");

  private final boolean withRecords;
  private final ExportFormat format;
  private final List<String> optionWarnings = new ArrayList<>();

  WorkflowExport(CallConfig config) {
    withRecords = config.takeFlag("records");
    String named = config.takeText("format");
    format = named == null ? formatOf(config.takeText("fileName")) : ExportFormat.named(named);
  }

  private ExportFormat formatOf(@Nullable String fileName) {
    if (fileName == null) {
      return ExportFormat.TTL;
    }
    Optional<ExportFormat> told = ExportFormat.ofFile(fileName);
    if (told.isEmpty()) {
      optionWarnings.add(
          "The name \"%s\" tells no format, so this is Turtle. The formats are %s."
              .formatted(fileName, String.join(", ", ExportFormat.extensions())));
    }
    return told.orElse(ExportFormat.TTL);
  }

  /** The workflow is given by its name or by its URI, which may stand in angle brackets. */
  WqlProcedures.Exported run(String workflow, GraphStore store, Watchdog watchdog) {
    String uri = workflow.replaceFirst("(?s)^<(.*)>$", "$1");
    Workflow found =
        store.workflows().stream().anyMatch(name -> name.uri().equals(uri))
            ? store.workflow(uri)
            : store.workflow(Ref.name(workflow));
    ExportedFile file = write(found, store, watchdog);
    return new WqlProcedures.Exported(
        format == ExportFormat.TTL ? file.content() : null,
        file.content(),
        file.parameters(),
        Stream.concat(optionWarnings.stream(), file.warnings().stream()).toList());
  }

  private ExportedFile write(Workflow workflow, GraphStore store, Watchdog watchdog) {
    return switch (format) {
      case XES -> LogExport.xes(workflow.label(), store.records(workflow.uri()), watchdog);
      case CSV -> LogExport.csv(workflow.label(), store.records(workflow.uri()), watchdog);
      case BPMN -> BpmnExport.of(workflow, watchdog);
      case TTL ->
          ExportedFile.of(
              RdfExport.turtle(
                  workflow,
                  withRecords ? store.records(workflow.uri()) : List.of(),
                  store,
                  watchdog));
    };
  }
}
