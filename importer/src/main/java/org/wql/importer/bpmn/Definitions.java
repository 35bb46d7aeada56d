package org.wql.importer.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A file's BPMN elements, found by their ids. */
final class Definitions {
  private static final Set<String> CONTAINERS =
      Set.of("subProcess", "transaction", "adHocSubProcess");
  private static final Set<String> EVENTS =
      Set.of(
          "startEvent",
          "endEvent",
          "boundaryEvent",
          "intermediateCatchEvent",
          "intermediateThrowEvent");

  private final Tag root;
  private final List<Tag> extensions;
  private final BpmnDocument source;
  private final Map<String, Tag> byId = new HashMap<>();
  private final Map<String, List<Tag>> byName = new HashMap<>();
  private final IdentityHashMap<Tag, Tag> parents = new IdentityHashMap<>();

  Definitions(XmlReader.Content content, BpmnDocument source) {
    this.root = content.model();
    this.extensions = content.extensions();
    this.source = source;
    for (Tag tag : root.tree()) {
      byName.computeIfAbsent(tag.name(), name -> new ArrayList<>()).add(tag);
      tag.children().forEach(child -> parents.put(child, tag));
    }
    for (Tag tag : root.tree()) {
      if (isFlowNode(tag)) {
        index(tag);
      }
    }
    root.tree().stream()
        .filter(tag -> !tag.id().isEmpty())
        .forEach(tag -> byId.putIfAbsent(tag.id(), tag));
  }

  private void index(Tag node) {
    if (node.id().isEmpty()) {
      throw source.error(node.line(), "This <" + node.name() + "> has no id.");
    }
    Tag first = byId.put(node.id(), node);
    if (first != null) {
      throw source.error(
          node.line(),
          "The id \"%s\" was already used in line %d.".formatted(node.id(), first.line()));
    }
  }

  static boolean isContainer(Tag tag) {
    return CONTAINERS.contains(tag.name());
  }

  boolean isFlowNode(Tag tag) {
    Tag parent = parents.get(tag);
    String kind = tag.name();
    return parent != null
        && (parent.name().equals("process") || isContainer(parent))
        && (isContainer(tag)
            || EVENTS.contains(kind)
            || kind.equals("task")
            || kind.equals("callActivity")
            || kind.endsWith("Task")
            || kind.endsWith("Gateway"));
  }

  Optional<Tag> parent(Tag tag) {
    return Optional.ofNullable(parents.get(tag));
  }

  Tag root() {
    return root;
  }

  BpmnDocument source() {
    return source;
  }

  /** Every element of that XML name, in the order of the file. */
  List<Tag> all(String name) {
    return byName.getOrDefault(name, List.of());
  }

  /** The layouts or simulation parameters of that XML name. */
  List<Tag> extensions(String name) {
    return extensions.stream().filter(tag -> tag.name().equals(name)).toList();
  }

  /** How a message names the element with this id, whether or not there is one. */
  String quoted(String reference) {
    return '"' + find(reference).map(this::label).orElse(reference) + '"';
  }

  /** The element that a reference means. References may carry a namespace prefix. */
  Optional<Tag> find(String reference) {
    return Optional.ofNullable(byId.get(reference))
        .or(() -> Optional.ofNullable(byId.get(unprefixed(reference))));
  }

  static String unprefixed(String reference) {
    return reference.substring(reference.indexOf(':') + 1);
  }

  Optional<Tag> flowNode(String reference) {
    return find(reference).filter(this::isFlowNode);
  }

  /** The activity that a boundary event sits on. */
  Optional<Tag> host(Tag event) {
    return flowNode(event.get("attachedToRef"))
        .filter(host -> kind(event).equals("boundaryEvent") && !EVENTS.contains(host.name()));
  }

  /** Some tools export an event inside a sub-process as a boundary event of that sub-process. */
  String kind(Tag node) {
    boolean liesOnFlow =
        node.name().equals("boundaryEvent")
            && parent(node)
                .filter(around -> around.id().equals(node.get("attachedToRef")))
                .isPresent()
            && all("sequenceFlow").stream()
                .anyMatch(flow -> flow.get("targetRef").equals(node.id()));
    return liesOnFlow ? "intermediateCatchEvent" : node.name();
  }

  /** The process or sub-process around a node. Some tools file a boundary event inside its host. */
  Tag scope(Tag node) {
    return requireNonNull(parents.get(host(node).orElse(node)));
  }

  /** An element's name, or else that of what it refers to; empty if neither has one. */
  String name(Tag tag) {
    String own = Labels.of(tag, source);
    if (!own.isEmpty()) {
      return own;
    }
    return Stream.of("dataObjectRef", "dataStoreRef", "resourceRef", "calledElement")
        .flatMap(attribute -> find(tag.get(attribute)).stream())
        .map(referred -> Labels.of(referred, source))
        .findFirst()
        .orElse("");
  }

  /** The name, else the id. */
  String label(Tag tag) {
    String name = name(tag);
    return name.isEmpty() ? tag.id() : name;
  }

  /** The name of the pool around a process; empty if there is none. */
  String pool(Tag process) {
    return all("participant").stream()
        .filter(pool -> unprefixed(pool.get("processRef")).equals(process.id()))
        .map(this::name)
        .findFirst()
        .orElse("");
  }
}
