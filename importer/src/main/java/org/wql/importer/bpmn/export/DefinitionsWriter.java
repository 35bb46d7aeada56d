package org.wql.importer.bpmn.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.importer.Family;
import org.wql.importer.bpmn.DiagramLayout;
import org.wql.importer.bpmn.DiagramLayout.Box;
import org.wql.importer.bpmn.DiagramLayout.Edge;
import org.wql.importer.bpmn.DiagramLayout.EdgeKind;
import org.wql.importer.bpmn.DiagramLayout.Shape;
import org.wql.importer.bpmn.DiagramLayout.ShapeKind;

/** Writes a BPMN file around one process: its pools, lanes and artifacts, and its layout. */
final class DefinitionsWriter {
  private static final String SPECIFICATIONS = "http://www.omg.org/spec/";

  private final Workflow diagram;
  private final DiagramLayout layout;
  private final XmlIds ids;
  private final XmlOutput xml;
  private final FlowElementWriter elements;
  private final Map<String, List<Shape>> shapesByParent;
  private final Map<String, String> groupNames = new LinkedHashMap<>();

  DefinitionsWriter(Workflow diagram, DiagramLayout layout, XmlIds ids, Watchdog watchdog) {
    this.diagram = diagram;
    this.layout = layout;
    this.ids = ids;
    this.xml = new XmlOutput(watchdog);
    this.elements = new FlowElementWriter(diagram, layout, ids, xml, this::content);
    this.shapesByParent = layout.shapes().stream().collect(Collectors.groupingBy(Shape::parent));
  }

  String write() {
    xml.open(
        "definitions",
        "xmlns",
        SPECIFICATIONS + "BPMN/20100524/MODEL",
        "xmlns:bpmndi",
        SPECIFICATIONS + "BPMN/20100524/DI",
        "xmlns:dc",
        SPECIFICATIONS + "DD/20100524/DC",
        "xmlns:di",
        SPECIFICATIONS + "DD/20100524/DI",
        "xmlns:xsi",
        XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI,
        "id",
        ids.fresh("Definitions"),
        "targetNamespace",
        "urn:wql:export",
        "exporter",
        "WQL");
    String root = collaboration();
    xml.open("process", "id", diagram.uri(), "name", diagram.label(), "isExecutable", "false");
    xml.text(
        "documentation", String.valueOf(diagram.attributes().getOrDefault("documentation", "")));
    lanes();
    content(null);
    xml.close();
    elements.writeThrownCodes();
    groupNames.forEach(
        (id, name) -> {
          xml.open("category", "id", ids.fresh("Category"))
              .empty("categoryValue", "id", id, "value", name);
          xml.close();
        });
    pages(root);
    return xml.close().finish();
  }

  private List<Shape> shapes(String parent, ShapeKind... kinds) {
    return shapesByParent.getOrDefault(parent, List.of()).stream()
        .filter(shape -> List.of(kinds).contains(shape.kind()))
        .toList();
  }

  /** Returns the id of what the main page shows. */
  private String collaboration() {
    List<Shape> pools = shapes("", ShapeKind.POOL, ShapeKind.OTHER_POOL);
    List<Edge> messages =
        layout.edges().stream().filter(edge -> edge.kind() == EdgeKind.MESSAGE).toList();
    if (pools.isEmpty() && messages.isEmpty()) {
      return diagram.uri();
    }
    String id = ids.fresh("Collaboration");
    xml.open("collaboration", "id", id);
    Optional<Shape> own = shapes("", ShapeKind.POOL).stream().findFirst();
    for (Shape pool : pools) {
      xml.empty(
          "participant",
          "id",
          pool.id(),
          "name",
          pool.text(),
          "processRef",
          own.equals(Optional.of(pool)) ? diagram.uri() : "");
    }
    if (own.isEmpty()) {
      xml.empty("participant", "id", ids.fresh("Participant"), "processRef", diagram.uri());
    }
    for (Edge message : messages) {
      xml.empty(
          "messageFlow",
          "id",
          message.id(),
          "name",
          message.text(),
          "sourceRef",
          message.source(),
          "targetRef",
          message.target());
    }
    xml.close();
    return id;
  }

  /** Lanes that the layout does not show still say who does what. */
  private void lanes() {
    if (!shapes("", ShapeKind.LANE).isEmpty()) {
      laneSet("laneSet", "");
      return;
    }
    Map<String, List<State>> members =
        diagram.states().stream()
            .filter(state -> state.attributes().containsKey("lane"))
            .collect(
                Collectors.groupingBy(
                    state -> BpmnAttributes.text(state, "lane"),
                    TreeMap::new,
                    Collectors.toList()));
    if (!members.isEmpty()) {
      xml.open("laneSet", "id", ids.fresh("LaneSet"));
      members.forEach(
          (name, states) -> {
            xml.open("lane", "id", ids.fresh("Lane"), "name", name);
            states.forEach(state -> xml.text("flowNodeRef", state.uri()));
            xml.close();
          });
      xml.close();
    }
  }

  private void laneSet(String element, String parent) {
    xml.open(element, "id", ids.fresh("LaneSet"));
    for (Shape lane : shapes(parent, ShapeKind.LANE)) {
      xml.open("lane", "id", lane.id(), "name", lane.text());
      lane.members().forEach(member -> xml.text("flowNodeRef", member));
      if (!shapes(lane.id(), ShapeKind.LANE).isEmpty()) {
        laneSet("childLaneSet", lane.id());
      }
      xml.close();
    }
    xml.close();
  }

  /** What lies in a sub-process, or for null in the process. The schema wants artifacts last. */
  private void content(@Nullable String scope) {
    String parent = Objects.requireNonNullElse(scope, "");
    elements.write(scope);
    for (Shape data : shapes(parent, ShapeKind.DATA_OBJECT)) {
      String object = ids.fresh("DataObject");
      xml.empty(
          "dataObjectReference", "id", data.id(), "name", data.text(), "dataObjectRef", object);
      xml.empty("dataObject", "id", object);
    }
    shapes(parent, ShapeKind.DATA_STORE)
        .forEach(store -> xml.empty("dataStoreReference", "id", store.id(), "name", store.text()));
    for (Shape note : shapes(parent, ShapeKind.ANNOTATION)) {
      xml.open("textAnnotation", "id", note.id()).text("text", note.text());
      xml.close();
    }
    for (Shape group : shapes(parent, ShapeKind.GROUP)) {
      String name = ids.fresh("CategoryValue");
      groupNames.put(name, group.text());
      xml.empty("group", "id", group.id(), "categoryValueRef", name);
    }
    if (scope == null) {
      associations();
    }
  }

  private void associations() {
    Set<List<String>> drawn = new HashSet<>();
    for (Edge edge : layout.edges()) {
      if (edge.kind() == EdgeKind.ASSOCIATION) {
        drawn.add(List.of(edge.source(), edge.target()));
        association(
            edge.id(),
            edge.source(),
            edge.target(),
            Set.of("One", "Both").contains(edge.text()) ? edge.text() : "");
      }
    }
    diagram.transitions().stream()
        .filter(
            way ->
                BpmnAttributes.hasKind(way, "compensation")
                    && !drawn.contains(List.of(way.source(), way.target())))
        .forEach(way -> association(way.uri(), way.source(), way.target(), "One"));
  }

  private void association(String id, String source, String target, String direction) {
    xml.empty(
        "association",
        "id",
        id,
        "sourceRef",
        source,
        "targetRef",
        target,
        "associationDirection",
        direction);
  }

  private void pages(String root) {
    Map<String, List<Shape>> shapes = new TreeMap<>(Map.of("", new ArrayList<>()));
    Map<String, String> pageOf = new HashMap<>();
    for (Shape shape : layout.shapes()) {
      shapes.computeIfAbsent(shape.page(), key -> new ArrayList<>()).add(shape);
      pageOf.put(shape.id(), shape.page());
    }
    Map<String, List<Edge>> edges =
        layout.edges().stream()
            .filter(
                edge ->
                    !(diagram.element(edge.id()) instanceof Transition way)
                        || !BpmnAttributes.hasKind(way, BpmnAttributes.LINK))
            .collect(Collectors.groupingBy(edge -> pageOf.getOrDefault(edge.source(), "")));
    shapes.forEach(
        (page, own) -> {
          xml.open("bpmndi:BPMNDiagram", "id", ids.fresh("Diagram"));
          xml.open(
              "bpmndi:BPMNPlane",
              "id",
              ids.fresh("Plane"),
              "bpmnElement",
              page.isEmpty() ? root : page);
          own.forEach(this::shape);
          edges.getOrDefault(page, List.of()).forEach(this::edge);
          xml.close().close();
        });
  }

  private void shape(Shape shape) {
    String flag = "isHorizontal";
    String value =
        List.of(ShapeKind.POOL, ShapeKind.OTHER_POOL, ShapeKind.LANE).contains(shape.kind())
            ? String.valueOf(!shape.variant())
            : "";
    if (diagram.element(shape.id()) instanceof State node) {
      boolean isGateway = BpmnAttributes.hasKind(node, "exclusiveGateway");
      flag = isGateway ? "isMarkerVisible" : "isExpanded";
      value =
          isGateway || FlowElementWriter.isContainer(node) ? String.valueOf(shape.variant()) : "";
    }
    xml.open(
        "bpmndi:BPMNShape",
        "id",
        ids.fresh(shape.id() + "_di"),
        "bpmnElement",
        shape.id(),
        flag,
        value);
    bounds(shape.bounds());
    label(shape.label());
    xml.close();
  }

  private void edge(Edge edge) {
    xml.open("bpmndi:BPMNEdge", "id", ids.fresh(edge.id() + "_di"), "bpmnElement", edge.id());
    edge.points()
        .forEach(
            point ->
                xml.empty("di:waypoint", "x", Family.text(point.x()), "y", Family.text(point.y())));
    label(edge.label());
    xml.close();
  }

  private void label(Box label) {
    if (label.width() > 0) {
      xml.open("bpmndi:BPMNLabel");
      bounds(label);
      xml.close();
    }
  }

  private void bounds(Box box) {
    xml.empty(
        "dc:Bounds",
        "x",
        Family.text(box.x()),
        "y",
        Family.text(box.y()),
        "width",
        Family.text(box.width()),
        "height",
        Family.text(box.height()));
  }
}
