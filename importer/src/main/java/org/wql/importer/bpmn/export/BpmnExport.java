package org.wql.importer.bpmn.export;

import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Workflow;
import org.wql.importer.ExportedFile;
import org.wql.importer.bpmn.DiagramLayout;

/** Writes a workflow as a diagram and a parameter file, which together import to its answers. */
public final class BpmnExport {
  private BpmnExport() {}

  public static ExportedFile of(Workflow workflow, Watchdog watchdog) {
    Losses losses = new Losses();
    XmlIds ids = new XmlIds();
    Workflow diagram = new DiagramConversion(workflow, ids, losses, watchdog).convert();
    DiagramLayout layout =
        DiagramLayout.of(workflow)
            .flatMap(drawn -> new AuthorLayout(drawn, diagram, ids, losses).fitted())
            .orElseGet(() -> LayeredLayout.of(diagram, watchdog));
    String content = new DefinitionsWriter(diagram, layout, ids, watchdog).write();
    String parameters = new ProsimosWriter(diagram, losses, watchdog).write();
    return new ExportedFile(content, parameters, losses.warnings());
  }
}
