package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Workflow;
import org.wql.importer.bpmn.DiagramLayout.Box;
import org.wql.importer.bpmn.DiagramLayout.Edge;
import org.wql.importer.bpmn.DiagramLayout.EdgeKind;
import org.wql.importer.bpmn.DiagramLayout.Point;
import org.wql.importer.bpmn.DiagramLayout.Shape;
import org.wql.importer.bpmn.DiagramLayout.ShapeKind;

/** Reads the part of a file's diagram interchange (BPMN DI) that shows one process. */
final class LayoutReader {
  private static final long BYTES_PER_ITEM = 2000;
  private static final double FARTHEST = 1e9;

  private final Definitions definitions;
  private final Watchdog watchdog;
  private final List<Tag> planes;

  LayoutReader(Definitions definitions, Watchdog watchdog) {
    this.definitions = definitions;
    this.watchdog = watchdog;
    this.planes =
        definitions.extensions("BPMNDiagram").stream()
            .flatMap(diagram -> diagram.all("BPMNPlane").stream())
            .toList();
  }

  Workflow addTo(Workflow workflow) {
    String process = String.valueOf(workflow.attributes().getOrDefault(BpmnAttributes.ID, ""));
    Optional<Tag> main =
        planes.stream()
            .filter(plane -> nodesOf(plane, process) > 0)
            .max(Comparator.comparingLong(plane -> nodesOf(plane, process)));
    if (main.isEmpty()) {
      return workflow;
    }
    Map<String, Shape> shapes = new LinkedHashMap<>();
    Map<String, Edge> edges = new LinkedHashMap<>();
    read(main.get(), process, "", shapes, edges);
    for (Tag plane : planes) {
      drawn(plane, "BPMNShape")
          .map(Map.Entry::getValue)
          .filter(node -> definitions.isFlowNode(node) && !shapes.containsKey(node.id()))
          .map(node -> definitions.scope(node).id())
          .filter(shapes::containsKey)
          .findFirst()
          .ifPresent(page -> read(plane, process, page, shapes, edges));
    }
    Map<String, Object> attributes = new HashMap<>(workflow.attributes());
    attributes.put(
        DiagramLayout.ATTRIBUTE,
        new DiagramLayout(List.copyOf(shapes.values()), List.copyOf(edges.values())).toJson());
    return workflow.withAttributes(attributes);
  }

  private long nodesOf(Tag plane, String process) {
    return drawn(plane, "BPMNShape")
        .map(Map.Entry::getValue)
        .filter(
            node -> definitions.isFlowNode(node) && definitions.scope(node).id().equals(process))
        .count();
  }

  /** The shapes or edges of a plane, each with the element that it shows. */
  private Stream<Map.Entry<Tag, Tag>> drawn(Tag plane, String kind) {
    watchdog.check();
    return plane.all(kind).stream()
        .flatMap(
            item ->
                definitions
                    .find(item.get("bpmnElement"))
                    .map(tag -> Map.entry(item, tag))
                    .stream());
  }

  private void read(
      Tag plane, String process, String page, Map<String, Shape> shapes, Map<String, Edge> edges) {
    for (Map.Entry<Tag, Tag> entry : drawn(plane, "BPMNShape").toList()) {
      Tag element = entry.getValue();
      ShapeKind kind = kind(element, process);
      Box bounds = bounds(entry.getKey());
      if (kind != null && !bounds.equals(Box.NONE) && (page.isEmpty() || kind == ShapeKind.NODE)) {
        watchdog.charge(BYTES_PER_ITEM);
        shapes.putIfAbsent(element.id(), shape(entry.getKey(), element, kind, page));
      }
    }
    drawn(plane, "BPMNEdge")
        .flatMap(entry -> edge(entry.getKey(), entry.getValue(), shapes).stream())
        .forEach(edge -> edges.putIfAbsent(edge.id(), edge));
  }

  private Stream<Tag> around(Tag tag) {
    return Stream.iterate(
            definitions.parent(tag), Optional::isPresent, at -> at.flatMap(definitions::parent))
        .flatMap(Optional::stream);
  }

  private Optional<String> processOf(Tag tag) {
    return around(tag).filter(each -> each.name().equals("process")).map(Tag::id).findFirst();
  }

  /** Null for what belongs to another process, or cannot be shown. */
  private @Nullable ShapeKind kind(Tag element, String process) {
    if (!processOf(element).orElse(process).equals(process)) {
      return null;
    }
    return switch (element.name()) {
      case "participant" ->
          Definitions.unprefixed(element.get("processRef")).equals(process)
              ? ShapeKind.POOL
              : ShapeKind.OTHER_POOL;
      case "lane" -> around(element).anyMatch(definitions::isFlowNode) ? null : ShapeKind.LANE;
      case "textAnnotation" -> ShapeKind.ANNOTATION;
      case "dataObject", "dataObjectReference", "dataInput", "dataOutput" -> ShapeKind.DATA_OBJECT;
      case "dataStore", "dataStoreReference" -> ShapeKind.DATA_STORE;
      case "group" -> ShapeKind.GROUP;
      default -> definitions.isFlowNode(element) ? ShapeKind.NODE : null;
    };
  }

  private Shape shape(Tag shape, Tag element, ShapeKind kind, String page) {
    boolean variant =
        switch (kind) {
          case POOL, OTHER_POOL, LANE -> shape.isNot("isHorizontal");
          default ->
              shape.is(element.name().endsWith("Gateway") ? "isMarkerVisible" : "isExpanded");
        };
    String text =
        switch (kind) {
          case NODE -> "";
          case ANNOTATION -> element.textOf("text");
          case GROUP ->
              definitions
                  .find(element.get("categoryValueRef"))
                  .map(value -> value.get("value"))
                  .orElse("");
          default -> definitions.name(element);
        };
    String parent =
        around(element)
            .filter(
                each ->
                    kind != ShapeKind.NODE
                        && (each.name().equals("lane") || Definitions.isContainer(each)))
            .map(Tag::id)
            .findFirst()
            .orElse("");
    return new Shape(
        element.id(),
        kind,
        bounds(shape),
        label(shape),
        variant,
        page,
        parent,
        text,
        element.all("flowNodeRef").stream().map(Tag::text).toList());
  }

  private Optional<Edge> edge(Tag edge, Tag element, Map<String, Shape> shapes) {
    String owner = definitions.parent(element).map(Tag::id).orElse("");
    String source = reference(element, "sourceRef");
    String target = reference(element, "targetRef");
    List<Point> points =
        edge.all("waypoint").stream()
            .map(at -> new Point(coordinate(at, "x"), coordinate(at, "y")))
            .toList();
    String name = definitions.name(element);
    Box label = label(edge);
    Edge read =
        switch (element.name()) {
          case "sequenceFlow" ->
              new Edge(element.id(), EdgeKind.FLOW, source, target, points, label, "");
          case "association" ->
              new Edge(
                  element.id(),
                  EdgeKind.ASSOCIATION,
                  source,
                  target,
                  points,
                  label,
                  element.get("associationDirection"));
          case "dataInputAssociation" ->
              new Edge(element.id(), EdgeKind.DATA_INPUT, source, owner, points, label, "");
          case "dataOutputAssociation" ->
              new Edge(element.id(), EdgeKind.DATA_OUTPUT, owner, target, points, label, "");
          case "messageFlow" ->
              toPools(
                  new Edge(element.id(), EdgeKind.MESSAGE, source, target, points, label, name),
                  shapes);
          default -> null;
        };
    if (read == null
        || read.points().size() < 2
        || !(shapes.containsKey(read.source()) || shapes.containsKey(read.target()))) {
      return Optional.empty();
    }
    watchdog.charge(BYTES_PER_ITEM + 200L * points.size());
    return Optional.of(read);
  }

  private static String reference(Tag element, String end) {
    return Definitions.unprefixed(
        element.get(end).isEmpty() ? element.textOf(end) : element.get(end));
  }

  /** The insides of other pools are not kept, so a message to or from them ends at their border. */
  private Edge toPools(Edge message, Map<String, Shape> shapes) {
    Shape source = shown(message.source(), shapes);
    Shape target = shown(message.target(), shapes);
    if (source == null || target == null) {
      return message;
    }
    List<Point> points = new ArrayList<>(message.points());
    for (Shape end : List.of(target, source)) {
      if (end.kind() == ShapeKind.OTHER_POOL) {
        cutAt(end.bounds(), points);
      }
      Collections.reverse(points);
    }
    return new Edge(
        message.id(),
        message.kind(),
        source.id(),
        target.id(),
        points,
        message.label(),
        message.text());
  }

  private @Nullable Shape shown(String id, Map<String, Shape> shapes) {
    String process = definitions.find(id).flatMap(this::processOf).orElse(id);
    return shapes.containsKey(id)
        ? shapes.get(id)
        : definitions.all("participant").stream()
            .filter(pool -> Definitions.unprefixed(pool.get("processRef")).equals(process))
            .findFirst()
            .map(pool -> shapes.get(pool.id()))
            .orElse(null);
  }

  private static void cutAt(Box pool, List<Point> points) {
    for (int i = 1; i < points.size(); i++) {
      if (pool.nearest(points.get(i)).equals(points.get(i))) {
        points.subList(i, points.size()).clear();
        points.add(pool.nearest(points.get(i - 1)));
      }
    }
  }

  private static Box label(Tag item) {
    return item.first("BPMNLabel").map(LayoutReader::bounds).orElse(Box.NONE);
  }

  private static Box bounds(Tag item) {
    return item.first("Bounds")
        .map(
            at ->
                new Box(
                    coordinate(at, "x"),
                    coordinate(at, "y"),
                    coordinate(at, "width"),
                    coordinate(at, "height")))
        .orElse(Box.NONE);
  }

  /** To a tenth of a pixel. A broken coordinate spoils the picture, not the import. */
  private static double coordinate(Tag tag, String name) {
    try {
      double number = tag.numberOr(name, 0);
      return Math.abs(number) < FARTHEST ? Math.round(number * 10) / 10.0 : 0;
    } catch (WqlException e) {
      return 0;
    }
  }
}
