package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;

/** Finds the transitions of one process: its sequence flows, and the ways that BPMN implies. */
final class FlowReader {

  private final Definitions definitions;
  private final Surroundings surroundings;
  private final Map<String, Tag> nodes;
  private final UnaryOperator<String> uris;
  private final Set<String> takenIds;
  private final List<Transition> transitions = new ArrayList<>();

  /**
   * A reader for one process.
   *
   * @param nodes its flow nodes by id
   * @param uris gives the URI for an id
   */
  FlowReader(
      Definitions definitions,
      Surroundings surroundings,
      Map<String, Tag> nodes,
      UnaryOperator<String> uris) {
    this.definitions = definitions;
    this.surroundings = surroundings;
    this.nodes = nodes;
    this.uris = uris;
    this.takenIds = new HashSet<>(nodes.keySet());
  }

  List<Transition> read() {
    // Some tools file a flow under another process than its ends.
    List<Tag> flows = definitions.all("sequenceFlow");
    for (int i = 0; i < flows.size(); i++) {
      sequenceFlow(flows.get(i), i + 1);
    }
    definitions.all("association").forEach(this::compensation);
    List<Tag> catches =
        nodes.values().stream().filter(node -> isLink(node, "intermediateCatchEvent")).toList();
    for (Tag node : nodes.values()) {
      if (definitions.kind(node).equals("boundaryEvent")) {
        attach(node);
      } else if (isLink(node, "intermediateThrowEvent") || isLink(node, "endEvent")) {
        link(node, catches);
      }
      node.first("standardLoopCharacteristics")
          .ifPresent(
              loop ->
                  imply(
                      BpmnAttributes.LOOP,
                      node,
                      node,
                      null,
                      Conditions.guard(loop.textOf("loopCondition"))));
    }
    return transitions;
  }

  private Optional<Tag> node(String reference) {
    return definitions.flowNode(reference).filter(node -> nodes.containsKey(node.id()));
  }

  private void sequenceFlow(Tag flow, long order) {
    Optional<Tag> source = node(flow.get("sourceRef"));
    Optional<Tag> target = node(flow.get("targetRef"));
    if (source.isPresent() && target.isPresent()) {
      transitions.add(transition(flow, order, source.get(), target.get()));
    } else if (definitions.flowNode(flow.get("sourceRef")).isEmpty()
        || definitions.flowNode(flow.get("targetRef")).isEmpty()) {
      leaveOut(flow, "has a loose end");
    } else if (source.isPresent()) {
      leaveOut(flow, "leads into another process");
    }
  }

  private void leaveOut(Tag flow, String cause) {
    Optional<Tag> near = node(flow.get("sourceRef")).or(() -> node(flow.get("targetRef")));
    String text =
        "The sequence flow from %s to %s (line %d) %s and was left out."
            .formatted(end(flow.get("sourceRef")), end(flow.get("targetRef")), flow.line(), cause);
    near.ifPresentOrElse(node -> assume(node, text), () -> definitions.source().warn(text));
  }

  private String end(String reference) {
    return definitions.quoted(reference);
  }

  private Transition transition(Tag flow, long order, Tag source, Tag target) {
    ElementAttributes attributes = surroundings.of(flow);
    attributes.put(BpmnAttributes.ORDER, order);
    boolean isDefault = !flow.id().isEmpty() && source.get("default").equals(flow.id());
    attributes.put(BpmnAttributes.ID, flow.id());
    attributes.put(BpmnAttributes.KIND, "sequenceFlow");
    attributes.flag(BpmnAttributes.DEFAULT, isDefault);
    String condition = flow.textOf("conditionExpression");
    boolean isShare = Conditions.isShare(condition);
    String guard = isShare || isDefault ? null : Conditions.guard(condition);
    if (!condition.equals(guard)) {
      attributes.put("condition", condition);
    }
    String name = definitions.name(flow);
    return new Transition(
        freeUri(flow.id().isEmpty() ? source.id() + "-" + target.id() : flow.id()),
        name.isEmpty() ? null : name,
        uris.apply(source.id()),
        uris.apply(target.id()),
        isShare ? Double.valueOf(condition) : null,
        guard,
        Values.NONE,
        attributes.toMap());
  }

  private void attach(Tag event) {
    Optional<Tag> host = definitions.host(event);
    if (host.isPresent()) {
      Double probability = NodeReader.neverFires(definitions, event) ? (Double) 0.0 : null;
      imply(BpmnAttributes.ATTACHMENT, host.get(), event, probability, null);
    } else {
      assume(event, "The boundary event " + end(event.id()) + " is attached to no activity.");
    }
  }

  private void compensation(Tag association) {
    Optional<Tag> event =
        node(association.get("sourceRef")).filter(node -> node.name().equals("boundaryEvent"));
    Optional<Tag> handler = node(association.get("targetRef"));
    if (event.isPresent() && handler.isPresent()) {
      imply("compensation", event.get(), handler.get(), null, null);
    }
  }

  private Optional<Tag> linkOf(Tag event) {
    return NodeReader.triggers(definitions, event).stream()
        .filter(trigger -> trigger.name().equals("linkEventDefinition"))
        .findFirst();
  }

  private boolean isLink(Tag node, String kind) {
    return node.name().equals(kind) && linkOf(node).isPresent();
  }

  /** Tools pair links by reference, by the link's name or by the event's. */
  private void link(Tag thrower, List<Tag> catches) {
    Tag link = linkOf(thrower).orElseThrow();
    String scope = definitions.scope(thrower).id();
    List<Tag> near = catches.stream().filter(c -> definitions.scope(c).id().equals(scope)).toList();
    Optional<Tag> paired =
        Stream.<Predicate<Tag>>of(
                other -> isSame(link.textOf("target"), linkOf(other).orElseThrow().id()),
                other ->
                    isSame(definitions.name(link), definitions.name(linkOf(other).orElseThrow())),
                other -> isSame(definitions.name(thrower), definitions.name(other)))
            .flatMap(fits -> near.stream().filter(fits))
            .findFirst();
    if (paired.isEmpty() && near.size() == 1) {
      paired = Optional.of(near.get(0));
      assume(
          thrower,
          "The link %s was taken to lead to %s, the only link there is to catch it."
              .formatted(end(thrower.id()), end(near.get(0).id())));
    }
    if (paired.isPresent()) {
      imply(BpmnAttributes.LINK, thrower, paired.get(), null, null);
    } else {
      assume(
          thrower, "No event catches the link " + end(thrower.id()) + ", so the way ends there.");
    }
  }

  private static boolean isSame(String first, String second) {
    return !first.isEmpty() && first.equals(second);
  }

  private void imply(
      String kind, Tag source, Tag target, @Nullable Double probability, @Nullable String guard) {
    String id = (kind.equals(BpmnAttributes.LINK) ? source : target).id() + "-" + kind;
    transitions.add(
        new Transition(
            freeUri(id),
            null,
            uris.apply(source.id()),
            uris.apply(target.id()),
            probability,
            guard,
            Values.NONE,
            Map.of(BpmnAttributes.KIND, kind)));
  }

  private String freeUri(String wanted) {
    String id = wanted;
    for (int n = 2; !takenIds.add(id); n++) {
      id = wanted + "-" + n;
    }
    return uris.apply(id);
  }

  private void assume(Tag node, String text) {
    definitions.source().assume(node.id(), text, ImportAssumption.Topic.ROUTE);
  }
}
