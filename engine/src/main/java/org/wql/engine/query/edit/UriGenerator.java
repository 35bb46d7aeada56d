package org.wql.engine.query.edit;

import java.net.URI;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.State;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;

/** Makes URIs for what a statement creates without giving a whole one. */
final class UriGenerator {
  private static final String WORKFLOWS = "urn:wql:workflow:";

  private UriGenerator() {}

  static String workflow(Ref id) {
    return complete(WORKFLOWS, id);
  }

  static String state(Workflow workflow, Ref id) {
    return complete(namespace(workflow), id);
  }

  static String transition(WorkflowDraft draft, State source, State target) {
    String stem =
        namespace(draft.original())
            + Uris.localName(source.uri())
            + "-"
            + Uris.localName(target.uri());
    String uri = stem;
    for (int number = 2; draft.has(uri); number++) {
      uri = stem + "-" + number;
    }
    return uri;
  }

  private static String namespace(Workflow workflow) {
    int hash = workflow.uri().indexOf('#');
    return hash < 0 ? workflow.uri() + "#" : workflow.uri().substring(0, hash + 1);
  }

  private static String complete(String namespace, Ref id) {
    if (id.text().isEmpty()) {
      throw new WqlException(ErrorCode.VALUE, id.place(), "A name or URI may not be empty.");
    }
    return switch (id.kind()) {
      case URI -> id.text();
      case LOCAL -> namespace + id.text();
      case NAME -> namespace + Uris.encoded(id.text());
    };
  }
}
