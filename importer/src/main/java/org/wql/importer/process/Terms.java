package org.wql.importer.process;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.wql.engine.model.Uris;

/** What the terms of process types say about resources. They may be in any namespace. */
final class Terms {
  private final Resources resources;
  private final Map<String, Set<String>> lineages = new HashMap<>();

  Terms(Resources resources) {
    this.resources = resources;
  }

  boolean isA(String subject, String term) {
    return resources.classes(subject).stream()
        .anyMatch(type -> lineages.computeIfAbsent(type, this::lineage).contains(term));
  }

  /** The local names of a class and of all above it. */
  private Set<String> lineage(String type) {
    return closure(List.of(type), resources::superclasses).stream()
        .map(Uris::localName)
        .collect(Collectors.toSet());
  }

  /** The origins, and all that the steps lead to from them. */
  static Set<String> closure(Collection<String> origins, Function<String, List<String>> step) {
    Set<String> found = new LinkedHashSet<>();
    Deque<String> open = new ArrayDeque<>(origins);
    while (!open.isEmpty()) {
      String next = open.pop();
      if (found.add(next)) {
        open.addAll(step.apply(next));
      }
    }
    return found;
  }

  boolean isProcessType(String subject) {
    return isA(subject, "Process_Type")
        || !resources.objects(subject, "proc_T").isEmpty()
        || !resources.objects(subject, "vmap").isEmpty();
  }

  /** The thesis has no property from a process type to its methods, so any will do. */
  List<String> methods(String process) {
    return ordered(
        resources.neighbours(process).stream()
            .filter(each -> isA(each, "Method") || !activities(each).isEmpty())
            .toList());
  }

  List<String> activities(String method) {
    return ordered(resources.objects(method, "alpha"));
  }

  List<String> inputs(String activity) {
    return ordered(resources.objects(activity, "I"));
  }

  List<String> outputs(String activity) {
    return ordered(resources.objects(activity, "O"));
  }

  /** So that nothing depends on the order of the triples. */
  private static List<String> ordered(List<String> uris) {
    return uris.stream().distinct().sorted(Uris.ORDER).toList();
  }

  /** The name by this term, else the label, else the URI's local name. */
  Optional<String> name(String subject, String term) {
    return resources
        .name(subject, term)
        .or(() -> Optional.of(Uris.localName(subject)).filter(any -> !resources.isBlank(subject)));
  }

  String activityName(String activity) {
    return resources
        .name(activity, "proc_T")
        .filter(any -> !resources.objects(activity, "proc_T").isEmpty())
        .or(() -> name(activity, "AT"))
        .orElseThrow(() -> resources.error(activity, "has neither a URI nor a name"));
  }

  String variableName(String variable) {
    return name(variable, "n").orElse("?");
  }

  String roleName(String role) {
    return name(role, "label").orElseThrow(() -> resources.error(role, "is a role with no name"));
  }
}
