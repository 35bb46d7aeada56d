package org.wql.importer.log;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Trace;

/** Which of a log's attributes name who performed a step, and in which role. */
final class PerformerColumns {
  private static final List<String> RESOURCES =
      List.of(
          "orgresource",
          "resource",
          "resourceid",
          "resourcename",
          "ressource",
          "performer",
          "originator",
          "user",
          "userid",
          "username",
          "employee",
          "worker",
          "staff",
          "agent",
          "operator",
          "assignee",
          "bearbeiter",
          "mitarbeiter");
  private static final List<String> ROLES =
      List.of(
          "orgrole", "role", "rolle", "resourcerole", "orggroup", "resourcegroup", "resourcepool");

  private final @Nullable String resource;
  private final @Nullable String role;

  PerformerColumns(Collection<String> attributes) {
    resource = find(RESOURCES, attributes);
    role = find(ROLES, attributes);
  }

  private static @Nullable String find(List<String> usual, Collection<String> attributes) {
    return attributes.stream()
        .filter(name -> usual.contains(Cells.folded(name)))
        .min(Comparator.comparingInt(name -> usual.indexOf(Cells.folded(name))))
        .orElse(null);
  }

  /** Repeats an attribute under the name that all logs share, if it is one of the two. */
  void note(String attribute, Object written, Map<String, Object> attributes) {
    if (attribute.equals(resource)) {
      attributes.put(Trace.Step.RESOURCE, Cells.text(written));
    } else if (attribute.equals(role)) {
      attributes.put(Trace.Step.ROLE, Cells.text(written));
    }
  }
}
