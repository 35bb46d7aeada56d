package org.wql.engine.query.inspect;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Row;

/** One row of VALIDATE. Without an element, it is about the whole workflow. */
record Finding(Severity severity, @Nullable Element element, String message) {
  /** An error stops queries, a warning may distort them, and a note is worth a look. */
  enum Severity {
    ERROR,
    WARNING,
    NOTE
  }

  static Finding warning(Element element, String message) {
    return new Finding(Severity.WARNING, element, message);
  }

  Row row(Workflow workflow) {
    return new Row(
        List.of(
            severity.name().toLowerCase(Locale.ROOT),
            element == null ? workflow.label() : Description.label(workflow, element),
            message),
        () -> element == null ? List.of() : List.of(Trail.of(workflow, element)));
  }
}
