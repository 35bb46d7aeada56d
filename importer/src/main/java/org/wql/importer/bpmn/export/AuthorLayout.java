package org.wql.importer.bpmn.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.importer.bpmn.DiagramLayout;
import org.wql.importer.bpmn.DiagramLayout.Box;
import org.wql.importer.bpmn.DiagramLayout.Edge;
import org.wql.importer.bpmn.DiagramLayout.EdgeKind;
import org.wql.importer.bpmn.DiagramLayout.Shape;
import org.wql.importer.bpmn.DiagramLayout.ShapeKind;

/**
 * Fits the layout that a diagram was imported with to the workflow as it is now. What was deleted
 * since is dropped, and what was added stands in a row below.
 */
final class AuthorLayout {
  private static final double GAP = 60;
  private static final double WIDEST_COLLAPSED = 200;

  private final DiagramLayout drawn;
  private final Workflow diagram;
  private final XmlIds ids;
  private final Losses losses;
  private final Map<String, Shape> stored = new LinkedHashMap<>();
  private final Map<String, Shape> shapes = new LinkedHashMap<>();
  private final List<State> added = new ArrayList<>();
  private final double below;
  private double nextX;

  AuthorLayout(DiagramLayout drawn, Workflow diagram, XmlIds ids, Losses losses) {
    this.drawn = drawn;
    this.diagram = diagram;
    this.ids = ids;
    this.losses = losses;
    drawn.shapes().forEach(shape -> stored.putIfAbsent(ids.of(shape.id()), shape));
    List<Box> boxes = drawn.shapes().stream().map(Shape::bounds).toList();
    below = boxes.stream().mapToDouble(box -> box.y() + box.height()).max().orElse(0) + GAP;
    nextX = boxes.stream().mapToDouble(Box::x).min().orElse(0);
  }

  /** Empty if most of the nodes have no place in it. */
  Optional<DiagramLayout> fitted() {
    addNodes(null, "");
    if (2 * added.size() > shapes.size()) {
      losses.add(
          "Most nodes have no place in the author's layout, so a new one was made for",
          WqlText.quoted(diagram.label()));
      return Optional.empty();
    }
    added.forEach(
        node ->
            losses.add(
                "These have no place in the author's layout, and were put beside it",
                BpmnAttributes.quoted(node)));
    stored.forEach(this::addArtifact);
    return Optional.of(new DiagramLayout(List.copyOf(shapes.values()), edges()));
  }

  private void addNodes(@Nullable String scope, String page) {
    List<State> nodes = new ArrayList<>(diagram.children(scope));
    nodes.sort(Comparator.comparing(node -> LayeredLayout.host(diagram, node).isPresent()));
    for (State node : nodes) {
      Shape own = stored.get(node.uri());
      boolean isDrawn = own != null && own.kind() == ShapeKind.NODE;
      Shape shape = own != null && isDrawn ? own : Shape.ofNode(node.uri(), newPlace(node), false);
      List<Shape> inside =
          diagram.children(node.uri()).stream()
              .map(child -> stored.get(child.uri()))
              .filter(Objects::nonNull)
              .toList();
      // Some tools do not say that a sub-process is expanded, and just draw it large.
      boolean holdsInside =
          (shape.variant() || shape.bounds().width() > WIDEST_COLLAPSED)
              && inside.stream()
                  .filter(child -> child.page().equals(shape.page()))
                  .map(child -> child.bounds().centre())
                  .anyMatch(centre -> shape.bounds().nearest(centre).equals(centre));
      boolean variant = inside.isEmpty() ? shape.variant() : holdsInside;
      shapes.put(
          node.uri(),
          new Shape(
              node.uri(),
              ShapeKind.NODE,
              shape.bounds(),
              shape.label(),
              variant,
              page,
              "",
              "",
              List.of()));
      if (!inside.isEmpty()) {
        addNodes(node.uri(), holdsInside ? page : node.uri());
      }
    }
  }

  private Box newPlace(State node) {
    added.add(node);
    Optional<Shape> host = LayeredLayout.host(diagram, node).map(shapes::get);
    if (host.isPresent()) {
      return LayeredLayout.onBoundary(host.get().bounds(), 0);
    }
    Box size = LayeredLayout.usualSize(node);
    nextX += size.width() + GAP;
    return new Box(nextX - size.width() - GAP, below, size.width(), size.height());
  }

  private void addArtifact(String id, Shape shape) {
    if (shape.kind() == ShapeKind.NODE || diagram.element(id) != null) {
      return;
    } else if (shape.kind() == ShapeKind.OTHER_POOL) {
      losses.add(
          "A file holds one workflow, so these pools are drawn empty",
          WqlText.quoted(shape.text()));
    }
    String parent = shape.parent().isEmpty() ? "" : ids.of(shape.parent());
    Shape around = shapes.get(parent);
    boolean isLane = shape.kind() == ShapeKind.LANE;
    if (isLane
        || parent.isEmpty()
        || (around != null && around.variant() && around.page().isEmpty())) {
      Shape outerLane = stored.get(parent);
      boolean isLoose =
          isLane && (outerLane == null || outerLane.kind() != ShapeKind.LANE || parent.equals(id));
      List<String> members =
          shape.members().stream()
              .map(ids::of)
              .filter(member -> diagram.element(member) instanceof State)
              .toList();
      shapes.put(
          id,
          new Shape(
              id,
              shape.kind(),
              shape.bounds(),
              shape.label(),
              shape.variant(),
              "",
              isLoose ? "" : parent,
              shape.text(),
              members));
    }
  }

  private List<Edge> edges() {
    Map<String, Edge> edges = new LinkedHashMap<>();
    for (Edge edge : drawn.edges()) {
      Edge renamed =
          new Edge(
              ids.of(edge.id()),
              edge.kind(),
              ids.of(edge.source()),
              ids.of(edge.target()),
              edge.points(),
              edge.label(),
              edge.text());
      if (edge.points().size() > 1 && fits(renamed)) {
        edges.putIfAbsent(renamed.id(), renamed);
      }
    }
    for (Transition flow : diagram.transitions()) {
      Shape from = shapes.get(flow.source());
      Shape to = shapes.get(flow.target());
      if (from != null && to != null && BpmnAttributes.hasKind(flow, "sequenceFlow")) {
        edges.putIfAbsent(
            flow.uri(),
            new Edge(
                flow.uri(),
                EdgeKind.FLOW,
                flow.source(),
                flow.target(),
                List.of(
                    from.bounds().nearest(to.bounds().centre()),
                    to.bounds().nearest(from.bounds().centre())),
                Box.NONE,
                ""));
      }
    }
    return List.copyOf(edges.values());
  }

  private boolean fits(Edge edge) {
    Shape from = end(edge, edge.source());
    Shape to = end(edge, edge.target());
    Element element = diagram.element(edge.id());
    if (from == null
        || to == null
        || !from.page().equals(to.page())
        || shapes.containsKey(edge.id())) {
      return false;
    }
    return switch (edge.kind()) {
      case FLOW ->
          element instanceof Transition flow
              && flow.source().equals(from.id())
              && flow.target().equals(to.id());
      case DATA_INPUT ->
          element == null && isData(from) && takesData(to, "endEvent", "intermediateThrowEvent");
      case DATA_OUTPUT ->
          element == null
              && isData(to)
              && takesData(from, "startEvent", "intermediateCatchEvent", "boundaryEvent");
      case MESSAGE, ASSOCIATION -> element == null && from.page().isEmpty();
    };
  }

  /** An association may end at a sequence flow, which is drawn wherever its source is. */
  private @Nullable Shape end(Edge edge, String id) {
    return shapes.get(
        edge.kind() == EdgeKind.ASSOCIATION
                && diagram.element(id) instanceof Transition flow
                && BpmnAttributes.hasKind(flow, "sequenceFlow")
                && shapes.containsKey(flow.target())
            ? flow.source()
            : id);
  }

  private static boolean isData(Shape shape) {
    return shape.kind() == ShapeKind.DATA_OBJECT || shape.kind() == ShapeKind.DATA_STORE;
  }

  private boolean takesData(Shape shape, String... events) {
    return diagram.element(shape.id()) instanceof State node
        && (node.bpmn().isActivity() || List.of(events).contains(node.bpmn().element()));
  }
}
