package org.wql.importer.process;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.Uris;

/** The roles of one workflow, and those that may act in their place. */
final class RoleModel {
  private static final Set<String> NO_ROLES =
      Set.of("Generic_Role", "Class", "NamedIndividual", "Thing", "Resource");

  private final Resources resources;
  private final Terms terms;
  private final Set<String> needed;

  RoleModel(Resources resources, Terms terms, Set<String> needed) {
    this.resources = resources;
    this.terms = terms;
    this.needed = needed;
  }

  Map<String, Object> attributes() {
    List<String> names = new ArrayList<>();
    List<String> actsAs = new ArrayList<>();
    for (String role : new TreeSet<>(Terms.closure(needed, this::relatives))) {
      names.addAll(List.of(role, terms.roleName(role)));
      for (String other : covered(role)) {
        actsAs.addAll(List.of(terms.roleName(role), terms.roleName(other)));
      }
    }
    Map<String, Object> attributes = new HashMap<>();
    attributes.put(ProcessTypeAttributes.ROLE_NAMES, names);
    attributes.put(ProcessTypeAttributes.ACTS_AS, actsAs);
    attributes.values().removeIf(List.of()::equals);
    return attributes;
  }

  /** A needed role that is written as an individual is open to its class, not to its siblings. */
  private List<String> covered(String role) {
    Set<String> general = Terms.closure(List.of(role), this::above);
    Set<String> classes = Terms.closure(List.of(role), each -> roles(resources.superclasses(each)));
    return needed.stream()
        .filter(other -> !other.equals(role))
        .filter(
            other ->
                general.contains(other) || !Collections.disjoint(classes, resources.classes(other)))
        .toList();
  }

  private List<String> relatives(String role) {
    return Stream.concat(above(role).stream(), roles(resources.specialisations(role)).stream())
        .toList();
  }

  private List<String> above(String role) {
    return roles(
        Stream.concat(resources.superclasses(role).stream(), resources.classes(role).stream())
            .toList());
  }

  private List<String> roles(List<String> candidates) {
    return candidates.stream()
        .filter(each -> !resources.isBlank(each) && !NO_ROLES.contains(Uris.localName(each)))
        .toList();
  }
}
