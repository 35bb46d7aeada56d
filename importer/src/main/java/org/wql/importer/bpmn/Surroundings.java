package org.wql.importer.bpmn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.wql.engine.model.BpmnAttributes;

/** Lanes, message flows, data and annotations: kept as attributes, with no effect on a run. */
final class Surroundings {
  private static final List<String> DATA =
      List.of("dataObject", "dataObjectReference", "dataStoreReference");
  static final List<String> PERFORMERS =
      List.of("performer", "humanPerformer", "potentialOwner", "resourceRole");
  private static final List<String> NOT_KEPT =
      List.of(
          "property",
          "itemDefinition",
          "interface",
          "dataState",
          "assignment",
          "transformation",
          "resourceAssignmentExpression",
          "conversation",
          "choreography");

  private final Definitions definitions;
  private final Map<String, ElementAttributes> attributes = new HashMap<>();
  private final Map<String, Tag> lanes = new HashMap<>();

  Surroundings(Definitions definitions) {
    this.definitions = definitions;
    // A lane comes before the lanes inside it, so the innermost one stays.
    for (Tag lane : definitions.all("lane")) {
      lane.all("flowNodeRef").forEach(node -> lanes.put(node.text(), lane));
    }
    definitions.all("messageFlow").forEach(this::messageFlow);
    for (Tag association : definitions.all("association")) {
      annotate(association.get("sourceRef"), association.get("targetRef"));
      annotate(association.get("targetRef"), association.get("sourceRef"));
    }
    definitions
        .source()
        .warn(
            "Elements of these kinds were left out",
            NOT_KEPT.stream()
                .filter(kind -> !definitions.all(kind).stream().allMatch(Surroundings::isFiller))
                .toList());
  }

  /** Editors add a property that says nothing, since a data association needs a target. */
  private static boolean isFiller(Tag tag) {
    return tag.get("name").equals(DiagramLayout.TARGET_PLACEHOLDER);
  }

  private ElementAttributes attributesOf(Tag tag) {
    return attributes.computeIfAbsent(tag.id(), id -> new ElementAttributes());
  }

  private void messageFlow(Tag flow) {
    Optional<Tag> sender = definitions.find(flow.get("sourceRef"));
    Optional<Tag> receiver = definitions.find(flow.get("targetRef"));
    if (sender.isEmpty() || receiver.isEmpty()) {
      definitions
          .source()
          .warn(
              "The message flow \"%s\" has a loose end and was left out."
                  .formatted(definitions.label(flow)));
      return;
    }
    String message = definitions.name(flow);
    if (message.isEmpty()) {
      message = definitions.find(flow.get("messageRef")).map(definitions::name).orElse("");
    }
    attributesOf(sender.get()).add("sendsTo", definitions.label(receiver.get()));
    attributesOf(sender.get()).add("messages", message);
    attributesOf(receiver.get()).add("receivesFrom", definitions.label(sender.get()));
    attributesOf(receiver.get()).add("messages", message);
  }

  private void annotate(String element, String annotation) {
    Optional<Tag> note = definitions.find(annotation);
    Optional<Tag> subject = definitions.find(element);
    if (note.isPresent() && subject.isPresent()) {
      attributesOf(subject.get()).add("annotations", Labels.collapsed(note.get().textOf("text")));
    }
  }

  /** What surrounds a flow node or a sequence flow. */
  ElementAttributes of(Tag element) {
    ElementAttributes found = attributesOf(element);
    found.put("documentation", element.textOf("documentation"));
    if (!definitions.isFlowNode(element)) {
      return found;
    }
    lane(element).ifPresent(lane -> addLane(lane, found));
    data(element, "dataInputAssociation", "sourceRef").forEach(name -> found.add("reads", name));
    data(element, "dataOutputAssociation", "targetRef").forEach(name -> found.add("writes", name));
    for (Tag role : PERFORMERS.stream().flatMap(kind -> element.all(kind).stream()).toList()) {
      found.add(
          "performers",
          definitions.name(definitions.find(role.textOf("resourceRef")).orElse(role)));
    }
    return found;
  }

  /** A node that no lane lists lies in the lane of its host or of its sub-process. */
  private Optional<Tag> lane(Tag node) {
    Tag at = node;
    while (definitions.isFlowNode(at) && !lanes.containsKey(at.id())) {
      at = definitions.host(at).orElse(definitions.scope(at));
    }
    return Optional.ofNullable(lanes.get(at.id()));
  }

  private void addLane(Tag lane, ElementAttributes found) {
    found.put("lane", definitions.name(lane));
    Stream.iterate(
            definitions.parent(lane), Optional::isPresent, at -> definitions.parent(at.get()))
        .map(Optional::get)
        .filter(around -> around.name().equals("lane"))
        .forEach(outer -> found.add(BpmnAttributes.OUTER_LANES, definitions.name(outer)));
  }

  private Stream<String> data(Tag node, String association, String end) {
    return node.all(association).stream()
        .flatMap(each -> each.all(end).stream())
        .flatMap(reference -> definitions.find(reference.text()).stream())
        .map(definitions::name);
  }

  /** What belongs to a process as a whole. */
  ElementAttributes ofProcess(Tag process) {
    ElementAttributes found = new ElementAttributes();
    found.put(BpmnAttributes.ID, process.id());
    found.put("pool", definitions.pool(process));
    found.put("documentation", process.textOf("documentation"));
    for (Tag tag : process.tree()) {
      if (tag.name().equals("lane")) {
        found.add("lanes", definitions.name(tag));
      } else if (DATA.contains(tag.name())) {
        found.add("dataObjects", definitions.name(tag));
      }
    }
    definitions.all("participant").forEach(pool -> found.add("pools", definitions.name(pool)));
    for (Tag note : definitions.all("textAnnotation")) {
      found.add("annotations", Labels.collapsed(note.textOf("text")));
    }
    for (Tag flow : definitions.all("messageFlow")) {
      found.add("messageFlows", end(flow, "sourceRef") + " -> " + end(flow, "targetRef"));
    }
    return found;
  }

  private String end(Tag flow, String end) {
    return definitions.find(flow.get(end)).map(definitions::label).orElse("?");
  }
}
