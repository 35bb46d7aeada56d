package org.wql.importer.bpmn;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.List;
import java.util.Optional;
import org.wql.engine.model.Workflow;

/**
 * Where the author of a diagram put the elements of one process, and what they drew around them. It
 * is stored as JSON in one attribute of the workflow.
 */
public record DiagramLayout(List<Shape> shapes, List<Edge> edges) {
  public static final String ATTRIBUTE = "layout";

  /** The name by which editors know a property that only gives a data association its target. */
  public static final String TARGET_PLACEHOLDER = "__targetRef_placeholder";

  public static final DiagramLayout NONE = new DiagramLayout(List.of(), List.of());

  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
          .build();

  /** What a shape shows. {@code NODE} is a state of the workflow. */
  public enum ShapeKind {
    NODE,
    POOL,
    OTHER_POOL,
    LANE,
    ANNOTATION,
    DATA_OBJECT,
    DATA_STORE,
    GROUP
  }

  /** What an edge shows. {@code FLOW} is a transition of the workflow. */
  public enum EdgeKind {
    FLOW,
    MESSAGE,
    ASSOCIATION,
    DATA_INPUT,
    DATA_OUTPUT
  }

  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Point(double x, double y) {}

  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Box(double x, double y, double width, double height) {
    /** For a label that the editor places itself. */
    public static final Box NONE = new Box(0, 0, 0, 0);

    public Point centre() {
      return new Point(x + width / 2, y + height / 2);
    }

    /** The point of this box that is nearest to the given one. */
    public Point nearest(Point point) {
      return new Point(
          Math.max(x, Math.min(x + width, point.x())),
          Math.max(y, Math.min(y + height, point.y())));
    }
  }

  /**
   * One shape.
   *
   * @param text the name or text of what is no node
   * @param parent the lane around a lane, or the sub-process around anything else; empty for none
   * @param page the collapsed sub-process whose own page it is on; empty for the main page
   * @param variant whether a sub-process is expanded, a pool or lane is vertical, or an exclusive
   *     gateway shows its marker
   * @param members the nodes of a lane
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Shape(
      String id,
      ShapeKind kind,
      Box bounds,
      Box label,
      boolean variant,
      String page,
      String parent,
      String text,
      List<String> members) {
    public static Shape ofNode(String id, Box bounds, boolean variant) {
      return new Shape(id, ShapeKind.NODE, bounds, Box.NONE, variant, "", "", "", List.of());
    }
  }

  /** One edge, between the shapes with these ids. */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Edge(
      String id,
      EdgeKind kind,
      String source,
      String target,
      List<Point> points,
      Box label,
      String text) {}

  /** The stored layout; empty if there is none, or an edit made it unreadable. */
  public static Optional<DiagramLayout> of(Workflow workflow) {
    try {
      return workflow.attributes().get(ATTRIBUTE) instanceof String text
          ? Optional.ofNullable(JSON.readValue(text, DiagramLayout.class))
          : Optional.empty();
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  String toJson() {
    return JSON.valueToTree(this).toString();
  }
}
