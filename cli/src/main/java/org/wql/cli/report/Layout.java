package org.wql.cli.report;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.RecursiveGraphLayoutEngine;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.HierarchyHandling;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.wql.cli.terminal.Printable;

/** Places a workflow's boxes and arrows from top to bottom, with ELK's layered algorithm. */
final class Layout {
  private static final double LETTER_WIDTH = 7.5;
  private static final int LONGEST_CAPTION = 36;
  private static final double SPACING = 22;

  private final ElkNode root = ElkGraphUtil.createGraph();
  private final Map<String, ElkNode> nodes = new HashMap<>();
  private final IdentityHashMap<Shading.Arrow, ElkEdge> edges = new IdentityHashMap<>();

  Layout(Shading shading) {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
    arrange(root);
    root.setProperty(CoreOptions.HIERARCHY_HANDLING, HierarchyHandling.INCLUDE_CHILDREN);
    for (Shading.Box box : shading.boxes()) {
      nodes.put(box.uri(), node(box, shading.shown(box.load())));
    }
    for (Shading.Box box : shading.boxes()) {
      nodeOf(box).setParent(nodes.getOrDefault(box.parent(), root));
    }
    shading.arrows().stream()
        .sorted(Comparator.comparingDouble(arrow -> -arrow.load().visits()))
        .forEach(arrow -> connect(arrow, shading.shown(arrow.load())));
    new RecursiveGraphLayoutEngine().layout(root, new BasicProgressMonitor());
  }

  private static void arrange(ElkNode container) {
    container.setProperty(CoreOptions.DIRECTION, Direction.DOWN);
    container.setProperty(
        LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
    container.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, SPACING);
    container.setProperty(CoreOptions.SPACING_NODE_NODE, SPACING);
  }

  private static ElkNode node(Shading.Box box, String amount) {
    ElkNode node = ElkGraphUtil.createNode(null);
    if (isDot(box)) {
      node.setDimensions(16, 16);
    } else {
      node.setDimensions(
          Math.max(width(caption(box)), width(amount)) + 24, amount.isEmpty() ? 28 : 42);
    }
    if (box.type().holdsStates()) {
      arrange(node);
      // The caption stands in the top margin, and the side margins make room for a long one.
      double side = Math.max(14, (node.getWidth() - 100) / 2);
      node.setProperty(CoreOptions.PADDING, new ElkPadding(node.getHeight() + 4, side, 14, side));
    }
    return node;
  }

  private void connect(Shading.Arrow arrow, String amount) {
    ElkNode source = nodes.get(arrow.source());
    ElkNode target = nodes.get(arrow.target());
    if (source != null && target != null) {
      ElkEdge edge = ElkGraphUtil.createSimpleEdge(source, target);
      if (!amount.isEmpty()) {
        ElkGraphUtil.createLabel(amount, edge).setDimensions(width(amount), 14);
      }
      edges.put(arrow, edge);
    }
  }

  static boolean isDot(Shading.Box box) {
    return box.caption().equals("•") || box.caption().equals("⊙");
  }

  static String caption(Shading.Box box) {
    String caption = Printable.line(box.caption());
    return caption.codePointCount(0, caption.length()) <= LONGEST_CAPTION
        ? caption
        : caption.substring(0, caption.offsetByCodePoints(0, LONGEST_CAPTION - 1)) + "…";
  }

  private static double width(String text) {
    return LETTER_WIDTH * Printable.width(text);
  }

  ElkNode root() {
    return root;
  }

  ElkNode nodeOf(Shading.Box box) {
    return requireNonNull(nodes.get(box.uri()));
  }

  Optional<ElkEdge> edgeOf(Shading.Arrow arrow) {
    return Optional.ofNullable(edges.get(arrow));
  }
}
