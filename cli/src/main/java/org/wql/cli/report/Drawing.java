package org.wql.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.elk.core.math.KVector;
import org.eclipse.elk.core.util.ElkUtil;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkNode;
import org.wql.engine.model.StateType;
import org.wql.procedures.display.Quantities;

/** A shaded workflow as SVG. */
final class Drawing {
  private static final double HEAD_LENGTH = 7;

  private final Shading shading;
  private final Layout layout;
  private final double heaviest;

  Drawing(Shading shading) {
    this.shading = shading;
    layout = new Layout(shading);
    heaviest =
        Stream.concat(
                shading.boxes().stream().filter(box -> !isFrame(box)).map(Shading.Box::load),
                shading.arrows().stream().map(Shading.Arrow::load))
            .mapToDouble(load -> Math.abs(load.amount()))
            .max()
            .orElse(0);
  }

  Markup svg() {
    long width = Math.round(layout.root().getWidth());
    long height = Math.round(layout.root().getHeight());
    Stream<Markup> arrows =
        shading.arrows().stream()
            .flatMap(arrow -> layout.edgeOf(arrow).map(edge -> arrow(arrow, edge)).stream());
    Stream<Markup> boxes =
        shading.boxes().stream()
            .sorted(Comparator.comparingInt(box -> depth(layout.nodeOf(box))))
            .map(this::box);
    return Markup.element(
        "svg",
        Map.of(
            "class",
            "workflow",
            "width",
            width,
            "viewBox",
            "0 0 " + width + " " + height,
            "role",
            "img"),
        Markup.join(boxes),
        Markup.join(arrows));
  }

  private Markup box(Shading.Box box) {
    ElkNode node = layout.nodeOf(box);
    String amount = shading.shown(box.load());
    String kind = isFrame(box) ? "frame" : box.type().name().toLowerCase(Locale.ROOT);
    boolean dot = Layout.isDot(box);
    boolean round = dot || (box.type() != StateType.SIMPLE && !box.type().holdsStates());
    Map<String, Object> shape =
        new HashMap<>(
            Map.of("width", node.getWidth(), "height", node.getHeight(), "rx", round ? 14 : 5));
    if (!isFrame(box) && !dot && box.load().amount() != 0) {
      shape.put("style", "fill: hsl(24 95% " + Math.round(95 - 37 * heat(box.load())) + "%)");
    }
    return Markup.element(
        "g",
        Map.of(
            "class",
            (dot ? "dot " : "") + kind + (box.load().visits() == 0 ? " unvisited" : ""),
            "transform",
            shift(node)),
        Markup.element("title", box.caption() + ": " + visits(box.load())),
        Markup.element("rect", shape),
        dot ? Markup.EMPTY : label("name", node.getWidth() / 2, 18, Layout.caption(box)),
        dot ? Markup.EMPTY : label("amount", node.getWidth() / 2, 34, amount));
  }

  private Markup arrow(Shading.Arrow arrow, ElkEdge edge) {
    List<KVector> points = ElkUtil.createVectorChain(edge.getSections().get(0)).stream().toList();
    KVector tip = points.get(points.size() - 1);
    KVector back = points.get(points.size() - 2).clone().sub(tip).scaleToLength(HEAD_LENGTH);
    KVector side = new KVector(back.y, -back.x).scale(0.6);
    KVector base = tip.clone().add(back);
    List<KVector> shaft = new ArrayList<>(points);
    shaft.set(shaft.size() - 1, base);
    double heat = heat(arrow.load());
    String colour = "color: hsl(20 %d%% 45%%)".formatted(Math.round(95 * Math.sqrt(heat)));
    Stream<Markup> labels =
        edge.getLabels().stream()
            .map(
                text ->
                    label(
                        "amount",
                        text.getX() + text.getWidth() / 2,
                        text.getY() + 11,
                        text.getText()));
    return Markup.element(
        "g",
        Map.of(
            "class",
            arrow.load().visits() == 0 ? "arrow unvisited" : "arrow",
            "style",
            colour,
            "transform",
            shift(edge.getContainingNode())),
        Markup.element("title", visits(arrow.load())),
        Markup.element(
            "polyline",
            Map.of(
                "points",
                points(shaft),
                "stroke-width",
                0.7 + 1.8 * Math.min(1, arrow.load().visits()))),
        Markup.element(
            "polygon",
            Map.of("points", points(List.of(tip, base.clone().add(side), base.clone().sub(side))))),
        Markup.join(labels));
  }

  private boolean isFrame(Shading.Box box) {
    return !layout.nodeOf(box).getChildren().isEmpty();
  }

  private double heat(Shading.Load load) {
    return heaviest == 0 ? 0 : Math.abs(load.amount()) / heaviest;
  }

  private static String visits(Shading.Load load) {
    return Quantities.number(load.visits()) + " visits per case";
  }

  private static Markup label(String kind, double x, double y, String text) {
    return Markup.element("text", Map.of("class", kind, "x", x, "y", y), Markup.text(text));
  }

  private static String points(List<KVector> points) {
    return points.stream()
        .map(point -> (float) point.x + "," + (float) point.y)
        .collect(Collectors.joining(" "));
  }

  /** ELK places everything relative to the box around it. */
  private static String shift(ElkNode node) {
    KVector corner = ElkUtil.toAbsolute(new KVector(), node);
    return "translate(" + (float) corner.x + " " + (float) corner.y + ")";
  }

  private static int depth(ElkNode node) {
    return node.getParent() == null ? 0 : 1 + depth(node.getParent());
  }
}
