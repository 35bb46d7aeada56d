package org.wql.importer.process;

import java.util.List;
import java.util.Set;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Workflow;

/** Finds the process types of an RDF file. Each becomes a workflow. */
public final class ProcessTypes {
  private final Resources resources;
  private final Terms terms;
  private final Watchdog watchdog;

  public ProcessTypes(Resources resources, Watchdog watchdog) {
    this.resources = resources;
    this.terms = new Terms(resources);
    this.watchdog = watchdog;
  }

  /** An export repeats the process types that its workflow was made of. They are not read again. */
  public List<String> subjects() {
    if (!resources.mentions("alpha") && !resources.mentions("Process_Type")) {
      return List.of();
    }
    List<String> all = resources.subjects().stream().filter(terms::isProcessType).toList();
    Set<String> exported =
        Terms.closure(all.stream().filter(resources::isWorkflow).toList(), this::parts);
    return all.stream().filter(process -> !exported.contains(process)).toList();
  }

  private List<String> parts(String process) {
    return terms.methods(process).stream().flatMap(m -> terms.activities(m).stream()).toList();
  }

  public Workflow read(String process) {
    return new ProcessReader(resources, terms, process, watchdog).read();
  }
}
