package org.wql.cli.figure;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.RecursiveGraphLayoutEngine;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.math.KVector;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.HierarchyHandling;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.core.util.ElkUtil;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkPort;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.jspecify.annotations.Nullable;
import org.wql.cli.database.FailureException;
import org.wql.cli.figure.StoredMap.Arrow;
import org.wql.cli.figure.StoredMap.Box;
import org.wql.cli.terminal.Printable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.model.StateType;

/**
 * Boxes and arrows placed from top to bottom by ELK's layered algorithm, in pixels. Room for
 * figures is the same whatever they say, so the layout holds for every scenario.
 */
record MapLayout(
    double width, double height, Map<String, Bounds> boxes, Map<String, Route> arrows) {
  private static final double LETTER_WIDTH = 7.2;
  private static final int LETTERS_PER_LINE = 20;
  private static final double LABEL_WIDTH = 68;
  private static final double LABEL_HEIGHT = 17;

  /** Network simplex gives the straightest picture, but takes seconds on a dense map. */
  private static final int MOST_ARROWS_PLACED_WITH_CARE = 45;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  record Bounds(double x, double y, double width, double height) {}

  record Point(double x, double y) {}

  /** The label is the middle of the room that is kept for one. */
  record Route(List<Point> points, @Nullable Point label) {}

  /**
   * @param shading makes the common ways short and straight
   * @param labelled whether an arrow needs room for a figure
   */
  static MapLayout of(
      MapDetail detail, Shading shading, Predicate<Arrow> labelled, Map<String, Object> captions) {
    ElkNode root = ElkGraphUtil.createGraph();
    arrange(root);
    if (detail.arrows().stream().filter(labelled).count() * 2 > detail.arrows().size()) {
      // The labels keep the layers apart.
      root.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 12.0);
    }
    Map<String, ElkNode> nodes = new LinkedHashMap<>();
    detail.boxes().forEach(box -> nodes.put(box.uri(), node(box, captions)));
    for (Box box : detail.boxes()) {
      Objects.requireNonNull(nodes.get(box.uri()))
          .setParent(nodes.getOrDefault(box.parent(), root));
    }
    if (detail.arrows().size() > MOST_ARROWS_PLACED_WITH_CARE) {
      root.setProperty(LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.BRANDES_KOEPF);
      root.setProperty(LayeredOptions.THOROUGHNESS, 2);
    }
    if (root.getChildren().size() < nodes.size()) {
      root.setProperty(CoreOptions.HIERARCHY_HANDLING, HierarchyHandling.INCLUDE_CHILDREN);
    }
    // An end is too small for many arrowheads, so its arrows share one port.
    Map<String, ElkPort> ends = new HashMap<>();
    detail.boxes().stream()
        .filter(box -> box.type() == StateType.FINAL)
        .forEach(box -> ends.put(box.uri(), ElkGraphUtil.createPort(nodes.get(box.uri()))));
    Map<String, ElkEdge> edges = new LinkedHashMap<>();
    for (Arrow arrow : detail.arrows()) {
      if (nodes.containsKey(arrow.source()) && nodes.containsKey(arrow.target())) {
        ElkEdge edge =
            ElkGraphUtil.createSimpleEdge(nodes.get(arrow.source()), nodes.get(arrow.target()));
        if (ends.containsKey(arrow.target())) {
          edge.getTargets().set(0, ends.get(arrow.target()));
        }
        int weight = 1 + (int) Math.round(20 * Math.min(1, shading.visits(arrow.uri())));
        edge.setProperty(LayeredOptions.PRIORITY_SHORTNESS, weight);
        edge.setProperty(LayeredOptions.PRIORITY_STRAIGHTNESS, weight);
        if (labelled.test(arrow)) {
          ElkLabel label = ElkGraphUtil.createLabel("figure", edge);
          label.setDimensions(LABEL_WIDTH, LABEL_HEIGHT);
          label.setProperty(CoreOptions.EDGE_LABELS_INLINE, !arrow.source().equals(arrow.target()));
        }
        edges.put(arrow.uri(), edge);
      }
    }
    try {
      new RecursiveGraphLayoutEngine().layout(root, new BasicProgressMonitor());
    } catch (RuntimeException e) {
      throw FailureException.of(ErrorCode.INTERNAL, "The map cannot be laid out: " + e);
    }
    Map<String, Bounds> boxes = new LinkedHashMap<>();
    nodes.forEach(
        (uri, node) -> {
          Point corner = absolute(new KVector(), node);
          boxes.put(uri, new Bounds(corner.x(), corner.y(), node.getWidth(), node.getHeight()));
        });
    Map<String, Route> arrows = new LinkedHashMap<>();
    edges.forEach((uri, edge) -> arrows.put(uri, route(edge)));
    return new MapLayout(root.getWidth(), root.getHeight(), boxes, arrows);
  }

  private static void arrange(ElkNode container) {
    container.setProperty(CoreOptions.DIRECTION, Direction.DOWN);
    container.setProperty(CoreOptions.EDGE_ROUTING, EdgeRouting.ORTHOGONAL);
    container.setProperty(
        LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
    container.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
    container.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 18.0);
    container.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 12.0);
    container.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 7.0);
    container.setProperty(CoreOptions.SPACING_NODE_NODE, 20.0);
    container.setProperty(CoreOptions.SPACING_EDGE_NODE, 12.0);
    container.setProperty(CoreOptions.SPACING_NODE_SELF_LOOP, 26.0);
    container.setProperty(CoreOptions.PADDING, new ElkPadding(16));
  }

  private static ElkNode node(Box box, Map<String, Object> captions) {
    ElkNode node = ElkGraphUtil.createNode(null);
    int letters =
        Printable.width(
            box.type().holdsStates()
                ? box.label()
                : captions.getOrDefault(box.label(), box.label()).toString());
    double width = Math.max(96, LETTER_WIDTH * Math.min(letters, LETTERS_PER_LINE) + 24);
    switch (box.type()) {
      case INITIAL, FINAL -> node.setDimensions(20, 20);
      case SPLIT, JOIN -> node.setDimensions(72, 8);
      default -> node.setDimensions(width, letters > LETTERS_PER_LINE ? 52 : 37);
    }
    if (box.type().holdsStates()) {
      arrange(node);
      // The name and the figure stand in the top margin, and the side margins make room for them.
      double side = Math.max(14, (width - 96) / 2);
      node.setProperty(CoreOptions.PADDING, new ElkPadding(node.getHeight() + 4, side, 12, side));
    }
    return node;
  }

  private static Route route(ElkEdge edge) {
    ElkNode container = edge.getContainingNode();
    return new Route(
        edge.getSections().stream()
            .flatMap(section -> ElkUtil.createVectorChain(section).stream())
            .map(point -> absolute(point, container))
            .toList(),
        edge.getLabels().stream()
            .map(
                label ->
                    absolute(
                        new KVector(
                            label.getX() + LABEL_WIDTH / 2, label.getY() + LABEL_HEIGHT / 2),
                        container))
            .findFirst()
            .orElse(null));
  }

  /** ELK places everything relative to the box around it. */
  private static Point absolute(KVector relative, ElkNode container) {
    KVector point = ElkUtil.toAbsolute(relative.clone(), container);
    return new Point(Math.round(point.x * 10) / 10.0, Math.round(point.y * 10) / 10.0);
  }
}
