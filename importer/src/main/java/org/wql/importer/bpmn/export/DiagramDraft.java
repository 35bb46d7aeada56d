package org.wql.importer.bpmn.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** The nodes and flows of a diagram while it is put together. Their URIs are their XML ids. */
final class DiagramDraft {
  private final XmlIds ids;
  private final Map<String, State> nodes = new LinkedHashMap<>();
  private final Map<String, Transition> flows = new LinkedHashMap<>();
  private final Map<String, String> nodesByUri = new HashMap<>();
  private final List<String> junctions = new ArrayList<>();

  DiagramDraft(XmlIds ids) {
    this.ids = ids;
  }

  /** The node that a stored state became, if it became one. */
  @Nullable String nodeOf(String uri) {
    return nodesByUri.get(uri);
  }

  private String id(Element element, boolean isTaken) {
    String id = BpmnAttributes.text(element, BpmnAttributes.ID);
    return id.isEmpty() || isTaken ? ids.fresh(Uris.localName(element.uri())) : ids.of(id);
  }

  private String id(Element element) {
    String id = id(element, false);
    return nodes.containsKey(id) || flows.containsKey(id) ? id(element, true) : id;
  }

  String copy(State state, String kind, @Nullable String scope) {
    String id = id(state);
    // A state with no name is called by its URI, which the id may not be able to spell.
    boolean isLabelLost = state.bpmn().element().isEmpty() && !id.equals(state.label());
    put(
        id,
        isLabelLost ? state.label() : state.name(),
        kind,
        scope,
        state.values(),
        state.attributes());
    nodesByUri.put(state.uri(), id);
    return id;
  }

  String add(String kind, String name, @Nullable String scope) {
    return put(ids.fresh(name), null, kind, scope, Values.NONE, Map.of());
  }

  private String put(
      String id,
      @Nullable String name,
      String kind,
      @Nullable String scope,
      Values values,
      Map<String, Object> attributes) {
    Map<String, Object> all = new HashMap<>(attributes);
    all.put(BpmnAttributes.KIND, kind);
    StateType type =
        switch (kind) {
          case "startEvent" -> StateType.INITIAL;
          case "endEvent" -> StateType.FINAL;
          case "exclusiveGateway", "eventBasedGateway" -> StateType.BRANCH;
          default -> kind.endsWith("Gateway") ? StateType.SPLIT : StateType.SIMPLE;
        };
    nodes.put(id, new State(id, name, type, scope, values, all));
    return id;
  }

  /** A point where flows meet. It becomes a gateway only where it cannot be left out. */
  String junction(String name, @Nullable String scope) {
    junctions.add(add("exclusiveGateway", name, scope));
    return junctions.get(junctions.size() - 1);
  }

  /** An event that carries the time and costs of a transition. */
  String delay(Transition way, @Nullable String scope) {
    boolean waits = way.values().time() != null;
    return put(
        ids.fresh(Uris.localName(way.uri()) + (waits ? "_wait" : "_cost")),
        null,
        waits ? "intermediateCatchEvent" : "intermediateThrowEvent",
        scope,
        way.values(),
        waits ? Map.of(BpmnAttributes.TRIGGER, "timer") : Map.of());
  }

  /** Whether a scope is another or lies inside it. Null is the process. */
  boolean lies(@Nullable String inner, @Nullable String outer) {
    return Objects.equals(inner, outer) || (inner != null && lies(node(inner).parent(), outer));
  }

  /** An error end event in a scope, which leaves every sub-process up to that of the target. */
  String escape(@Nullable String scope, String target) {
    State left = node(Objects.requireNonNull(scope));
    while (!Objects.equals(left.parent(), node(target).parent())) {
      left = node(Objects.requireNonNull(left.parent()));
    }
    String thrower = ids.fresh("exit_to_" + target);
    Map<String, Object> error =
        Map.of(BpmnAttributes.TRIGGER, "error", BpmnAttributes.CODE, thrower);
    put(thrower, null, "endEvent", scope, Values.NONE, error);
    String catcher =
        put(
            ids.fresh(thrower + "_caught"),
            null,
            "boundaryEvent",
            left.parent(),
            Values.NONE,
            error);
    flow(
        new Transition("attachment", "", "")
            .withAttributes(Map.of(BpmnAttributes.KIND, BpmnAttributes.ATTACHMENT)),
        left.uri(),
        catcher);
    flow(catcher, target);
    return thrower;
  }

  private State node(String id) {
    return Objects.requireNonNull(nodes.get(id));
  }

  /**
   * Parallel flows win ties in the order of their ids, so these have to sort as they were added.
   */
  void flow(String source, String target) {
    String id = String.format(Locale.ROOT, "Flow_%07d", flows.size() + 1);
    flow(new Transition(id, source, target), source, target);
  }

  /** Flows keep the order in which they are added. */
  void flow(Transition way, String source, String target) {
    Map<String, Object> attributes = new HashMap<>(way.attributes());
    attributes.putIfAbsent(BpmnAttributes.KIND, "sequenceFlow");
    attributes.put(BpmnAttributes.ORDER, flows.size() + 1L);
    String id = id(way);
    flows.put(
        id,
        new Transition(
            id,
            way.name(),
            source,
            target,
            way.probability(),
            way.guard(),
            way.values(),
            attributes));
  }

  Workflow workflow(WorkflowName name, Map<String, Object> attributes) {
    bypassJunctions();
    return new Workflow(name, Workflow.Origin.BPMN, nodes.values(), flows.values(), attributes);
  }

  /** Several flows may lead straight to anything but a parallel gateway, which would join them. */
  private void bypassJunctions() {
    Map<String, List<String>> incoming = new HashMap<>();
    Map<String, List<String>> outgoing = new HashMap<>();
    for (Transition flow : flows.values()) {
      incoming.computeIfAbsent(flow.target(), key -> new ArrayList<>()).add(flow.uri());
      outgoing.computeIfAbsent(flow.source(), key -> new ArrayList<>()).add(flow.uri());
    }
    for (String junction : junctions) {
      List<String> in = incoming.getOrDefault(junction, List.of());
      List<String> out = outgoing.getOrDefault(junction, List.of());
      Transition next = out.size() == 1 ? flows.get(out.get(0)) : null;
      if (next == null
          || next.target().equals(junction)
          || (in.size() != 1 && node(next.target()).bpmn().isConcurrent())) {
        continue;
      }
      nodes.remove(junction);
      flows.remove(next.uri());
      List<String> onward = Objects.requireNonNull(incoming.get(next.target()));
      onward.remove(next.uri());
      onward.addAll(in);
      for (String id : in) {
        flows.computeIfPresent(
            id,
            (key, old) ->
                new Transition(
                    id,
                    old.name(),
                    old.source(),
                    next.target(),
                    old.probability(),
                    old.guard(),
                    old.values(),
                    old.attributes()));
      }
    }
  }
}
