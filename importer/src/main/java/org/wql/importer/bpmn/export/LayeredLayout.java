package org.wql.importer.bpmn.export;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.importer.bpmn.DiagramLayout;
import org.wql.importer.bpmn.DiagramLayout.Box;
import org.wql.importer.bpmn.DiagramLayout.Edge;
import org.wql.importer.bpmn.DiagramLayout.EdgeKind;
import org.wql.importer.bpmn.DiagramLayout.Point;
import org.wql.importer.bpmn.DiagramLayout.Shape;

/**
 * Lays out one process or sub-process from left to right, in the steps of Sugiyama, Tagawa and Toda
 * (1981): a depth-first search finds the flows that lead back, the longest path gives each node its
 * column, a flow holds a place in each column that it passes, and a few sweeps put each place level
 * with its highest predecessor. The cost is that of sorting the places, at most flows times
 * columns.
 */
final class LayeredLayout {
  private static final double MARGIN = 40;
  private static final double TRACK = 10;
  private static final double EVENT = 36;
  private static final int SWEEPS = 4;
  private static final long BYTES_PER_PLACE = 200;

  private final Workflow diagram;
  private final Watchdog watchdog;
  private final Map<String, Place> nodes = new LinkedHashMap<>();
  private final Map<String, LayeredLayout> insides = new HashMap<>();
  private final Map<Transition, List<Place>> routes = new LinkedHashMap<>();
  private final List<Column> columns = new ArrayList<>();
  private double width;
  private double height;

  /** A node, or the point at which a flow passes a column. */
  private static final class Place {
    final List<Place> successors = new ArrayList<>();
    final List<Place> levelWith = new ArrayList<>();
    final List<State> boundary = new ArrayList<>();
    double width;
    double height;
    int rank = -1;
    int column;
    double y;

    /** How far down it has to lie, for the sake of a straight flow. */
    double least;

    /** Whether a flow leaves by its lower edge, where then none may enter. */
    boolean isLeftBelow;

    Place(double width, double height) {
      this.width = width;
      this.height = height;
    }
  }

  /** A column, with the vertical tracks in the gap to its left. */
  private static final class Column {
    final List<Place> places = new ArrayList<>();
    final Map<Object, Integer> tracks = new HashMap<>();
    double gap;
    double centre;
  }

  private LayeredLayout(Workflow diagram, @Nullable String scope, Watchdog watchdog) {
    this.diagram = diagram;
    this.watchdog = watchdog;
    List<State> states = new ArrayList<>(diagram.children(scope));
    states.sort(Comparator.comparing(state -> !diagram.incoming(state.uri()).isEmpty()));
    states.stream().filter(state -> host(diagram, state).isEmpty()).forEach(this::addNode);
    for (State state : states) {
      host(diagram, state).map(nodes::get).ifPresent(host -> host.boundary.add(state));
    }
    List<Transition> flows =
        states.stream()
            .flatMap(state -> diagram.outgoing(state.uri()).stream())
            .filter(
                way ->
                    way.bpmn().isSequenceFlow()
                        && end(way.source()) != null
                        && nodes.containsKey(way.target()))
            .sorted(
                Comparator.comparingDouble(
                        (Transition way) -> -Objects.requireNonNullElse(way.probability(), 0.0))
                    .thenComparingLong(way -> way.bpmn().order()))
            .toList();
    flows.forEach(flow -> place(flow.source()).successors.add(place(flow.target())));
    assignColumns();
    flows.forEach(this::route);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      straighten();
      assignRows();
    }
    assignTracks();
  }

  static DiagramLayout of(Workflow diagram, Watchdog watchdog) {
    List<Shape> shapes = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    new LayeredLayout(diagram, null, watchdog).draw(MARGIN, MARGIN, shapes, edges);
    return new DiagramLayout(shapes, edges);
  }

  /** The activity that a boundary event sits on. */
  static Optional<String> host(Workflow diagram, State event) {
    return diagram.incoming(event.uri()).stream()
        .filter(way -> way.bpmn().isAttachment())
        .map(Transition::source)
        .findFirst();
  }

  /** The size that modelers give such a node, at the origin. */
  static Box usualSize(State node) {
    if (node.bpmn().isGateway()) {
      return new Box(0, 0, 50, 50);
    }
    return node.bpmn().isEvent() ? new Box(0, 0, EVENT, EVENT) : new Box(0, 0, 110, 80);
  }

  /**
   * The shape of an activity's boundary event with this index, from the right of its lower edge.
   */
  static Box onBoundary(Box host, int index) {
    return new Box(
        host.x() + host.width() - (index + 1) * (EVENT + 8),
        host.y() + host.height() - EVENT / 2,
        EVENT,
        EVENT);
  }

  private void addNode(State state) {
    Place place = new Place(usualSize(state).width(), usualSize(state).height());
    if (!diagram.children(state.uri()).isEmpty()) {
      LayeredLayout inside = new LayeredLayout(diagram, state.uri(), watchdog);
      insides.put(state.uri(), inside);
      place.width = inside.width;
      place.height = inside.height + 2 * MARGIN;
    }
    long events =
        diagram.outgoing(state.uri()).stream().filter(way -> way.bpmn().isAttachment()).count();
    place.width = Math.max(place.width, events * (EVENT + 8) + 8);
    nodes.put(state.uri(), place);
  }

  private @Nullable Place end(String node) {
    return nodes.get(host(diagram, diagram.state(node)).orElse(node));
  }

  private Place place(String node) {
    return Objects.requireNonNull(end(node));
  }

  private void assignColumns() {
    Deque<Place> order = new ArrayDeque<>();
    for (Place root : nodes.values()) {
      Deque<Map.Entry<Place, Iterator<Place>>> path = new ArrayDeque<>();
      for (Place next = root; next != null || !path.isEmpty(); ) {
        if (next != null && next.rank < 0) {
          next.rank = 0;
          path.push(Map.entry(next, next.successors.iterator()));
        }
        next =
            !path.isEmpty() && path.element().getValue().hasNext()
                ? path.element().getValue().next()
                : null;
        if (next == null && !path.isEmpty()) {
          order.push(path.pop().getKey());
        }
      }
    }
    int rank = 0;
    for (Place place : order) {
      place.rank = rank++;
    }
    for (Place place : order) {
      place.successors.stream()
          .filter(next -> next.rank > place.rank)
          .forEach(next -> next.column = Math.max(next.column, place.column + 1));
    }
    nodes.values().forEach(place -> column(place.column).places.add(place));
    column(columns.size());
  }

  private Column column(int index) {
    while (columns.size() <= index) {
      columns.add(new Column());
    }
    return columns.get(index);
  }

  /** A flow that leads back passes the columns of its two ends as well, below them. */
  private void route(Transition flow) {
    Place from = place(flow.source());
    Place to = place(flow.target());
    boolean back = to.column <= from.column;
    List<Place> passed = new ArrayList<>();
    Place before = back ? to : from;
    for (int index = back ? to.column : from.column + 1;
        index < (back ? from.column + 1 : to.column);
        index++) {
      watchdog.check();
      watchdog.charge(BYTES_PER_PLACE);
      Place point = new Place(0, 0);
      point.column = index;
      point.levelWith.add(before);
      column(index).places.add(point);
      passed.add(point);
      before = point;
    }
    if (back) {
      Collections.reverse(passed);
    } else {
      to.levelWith.add(before);
    }
    passed.add(0, from);
    passed.add(to);
    routes.put(flow, passed);
  }

  /** Asks that a flow pass all its columns as far down as it passed any. */
  private void straighten() {
    for (List<Place> route : routes.values()) {
      List<Place> points = route.subList(1, route.size() - 1);
      double lowest = points.stream().mapToDouble(point -> point.y).max().orElse(0);
      points.forEach(point -> point.least = lowest);
    }
  }

  private void assignRows() {
    double top = nodes.values().stream().mapToDouble(place -> place.height / 2).max().orElse(0);
    for (Column column : columns) {
      for (Place place : column.places) {
        place.y =
            Math.max(
                place.least,
                place.levelWith.stream().mapToDouble(other -> other.y).min().orElse(top));
      }
      double free = 0;
      // The list keeps its nodes first, so that they win a tie, and a point finds its node's level.
      for (Place place :
          column.places.stream().sorted(Comparator.comparingDouble(each -> each.y)).toList()) {
        place.y = Math.max(place.y, free + place.height / 2);
        free =
            place.y
                + place.height / 2
                + (place.height == 0 ? 2 * TRACK : MARGIN)
                + 2 * TRACK * place.boundary.size();
        height = Math.max(height, free - 2 * TRACK);
      }
    }
  }

  /** The flows out of one node share a track, as a fork. */
  private void assignTracks() {
    routes.forEach(
        (flow, route) -> {
          route.get(0).isLeftBelow |= leavesBelow(flow, route);
          for (int i = 1; i < route.size(); i++) {
            if (route.get(i - 1).y != route.get(i).y || !route.get(i - 1).boundary.isEmpty()) {
              Map<Object, Integer> tracks = gap(route, i).tracks;
              tracks.putIfAbsent(origin(flow, route, i), tracks.size());
            }
          }
        });
    for (Column column : columns) {
      double widest = column.places.stream().mapToDouble(place -> place.width).max().orElse(0);
      column.gap = width + MARGIN / 2;
      column.centre = width + MARGIN + TRACK * column.tracks.size() + widest / 2;
      width = column.centre + widest / 2;
    }
  }

  private static Object origin(Transition flow, List<Place> route, int index) {
    return index == 1 ? flow.source() : route.get(index - 1);
  }

  private boolean leavesBelow(Transition flow, List<Place> route) {
    return nodes.containsKey(flow.source()) && opensBelow(flow.source(), route.get(1));
  }

  /** A gateway's flows, and those that lead back, use the lower edge if nothing is in their way. */
  private boolean opensBelow(String node, Place next) {
    Place place = place(node);
    return (diagram.state(node).bpmn().isGateway() || next.column == place.column)
        && place.boundary.isEmpty()
        && next.y > place.y + place.height / 2 + TRACK
        && columns.get(place.column).places.stream()
            .filter(other -> other.y > place.y && !other.equals(next))
            .noneMatch(
                other ->
                    other.height == 0
                        ? other.y == next.y
                        : other.y - other.height / 2 < next.y + TRACK);
  }

  /** The column in whose gap a route goes on to its place with this index. */
  private Column gap(List<Place> route, int index) {
    Place from = route.get(index - 1);
    boolean back = route.get(route.size() - 1).column <= route.get(0).column;
    return columns.get(back && index > 1 ? from.column : from.column + 1);
  }

  private void draw(double left, double top, List<Shape> shapes, List<Edge> edges) {
    Map<String, Box> boxes = new HashMap<>();
    nodes.forEach(
        (id, place) -> {
          Box box =
              new Box(
                  left + columns.get(place.column).centre - place.width / 2,
                  top + place.y - place.height / 2,
                  place.width,
                  place.height);
          LayeredLayout inside = insides.get(id);
          boxes.put(id, box);
          shapes.add(Shape.ofNode(id, box, inside != null || diagram.state(id).bpmn().isGateway()));
          if (inside != null) {
            inside.draw(box.x(), box.y() + MARGIN, shapes, edges);
          }
          for (int i = 0; i < place.boundary.size(); i++) {
            boxes.put(place.boundary.get(i).uri(), onBoundary(box, i));
            shapes.add(Shape.ofNode(place.boundary.get(i).uri(), onBoundary(box, i), false));
          }
        });
    routes.forEach(
        (flow, route) ->
            edges.add(
                new Edge(
                    flow.uri(),
                    EdgeKind.FLOW,
                    flow.source(),
                    flow.target(),
                    points(flow, route, boxes, left, top),
                    Box.NONE,
                    "")));
  }

  private List<Point> points(
      Transition flow, List<Place> route, Map<String, Box> boxes, double left, double top) {
    Box from = Objects.requireNonNull(boxes.get(flow.source()));
    Box to = Objects.requireNonNull(boxes.get(flow.target()));
    List<Point> points = new ArrayList<>();
    int event = route.get(0).boundary.indexOf(diagram.state(flow.source()));
    double y = top + route.get(0).y;
    if (leavesBelow(flow, route)) {
      y = top + route.get(1).y;
      points.add(new Point(from.centre().x(), from.y() + from.height()));
      points.add(new Point(from.centre().x(), y));
    } else if (event < 0) {
      points.add(new Point(from.x() + from.width(), y));
    } else {
      points.add(new Point(from.centre().x(), from.y() + EVENT));
      y = from.y() + EVENT + 2 * TRACK * (event + 1);
      points.add(new Point(from.centre().x(), y));
    }
    int last = route.size() - 1;
    boolean entersBelow =
        !route.get(last).isLeftBelow && opensBelow(flow.target(), route.get(last - 1));
    for (int i = 1; i < (entersBelow ? last : route.size()); i++) {
      double next = top + route.get(i).y;
      if (next != y) {
        Column gap = gap(route, i);
        double x = left + gap.gap + TRACK * gap.tracks.getOrDefault(origin(flow, route, i), 0);
        points.add(new Point(x, y));
        points.add(new Point(x, next));
      }
      y = next;
    }
    points.add(new Point(entersBelow ? to.centre().x() : to.x(), y));
    if (entersBelow) {
      points.add(new Point(to.centre().x(), to.y() + to.height()));
    }
    return points;
  }
}
