package org.wql.importer.bpmn;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** The file that is being read, and what its reader has to tell the user. */
final class BpmnDocument {
  private static final int MOST_LISTED = 8;

  private final String name;
  private final Set<String> warnings = new LinkedHashSet<>();

  BpmnDocument(String name) {
    this.name = name;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Warns of several items at once, if there are any. */
  void warn(String lead, Collection<String> items) {
    if (!items.isEmpty()) {
      String listed = items.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
      int more = items.size() - MOST_LISTED;
      warn(lead + ": " + listed + (more > 0 ? " and " + more + " more." : "."));
    }
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  WqlException error(String cause) {
    return new WqlException(ErrorCode.IMPORT, name + ": " + cause);
  }

  WqlException error(int line, String cause) {
    return new WqlException(ErrorCode.IMPORT, name + ", line " + line + ": " + cause);
  }
}
