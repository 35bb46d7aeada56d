package org.wql.cli.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.wql.cli.client.Client;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.Measure;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Uris;
import org.wql.engine.model.WorkflowName;
import org.wql.procedures.display.CypherValues;
import org.wql.procedures.display.Quantities;

/**
 * A stored workflow, with what each of its parts adds to the time or cost of an average case.
 *
 * @param omitted how many rarely taken transitions were left out to keep the drawing readable
 */
record Shading(Measure measure, List<Box> boxes, List<Arrow> arrows, int omitted) {
  private static final int MOST_BOXES = 300;
  private static final int MOST_ARROWS_WITH_RARE_ONES = 40;
  private static final double RARE_VISITS = 0.05;
  private static final String WORKFLOWS =
      "MATCH (w:Wql:Workflow) RETURN w.uri AS uri, w.name AS name";
  private static final String STATES =
      """
      MATCH (:Wql:Workflow {uri: $uri})-[:CONTAINS*0..]->(parent:Wql)-[:CONTAINS]->(s:Wql:State)
      RETURN s.uri AS uri, s.caption AS caption, labels(s) AS labels, parent.uri AS parent ORDER BY uri
      """;
  private static final String TRANSITIONS =
      """
      MATCH (:Wql:Workflow {uri: $uri})-[:CONTAINS*]->(s:Wql:State)-[t:TRANSITION]->(e:Wql:State)
      RETURN t.uri AS uri, s.uri AS source, e.uri AS target ORDER BY source, target, uri
      """;

  /** Per case, on average. */
  record Load(double amount, double visits) {
    static final Load NONE = new Load(0, 0);
  }

  /** A state. Its parent is a state or the workflow. */
  record Box(String uri, String parent, String caption, StateType type, Load load) {}

  record Arrow(String source, String target, Load load) {}

  static Shading of(FollowUp followUp, Measure measure, Client client) {
    List<WorkflowName> stored =
        client.read(WORKFLOWS, Map.of()).stream()
            .map(row -> new WorkflowName(text(row, "uri"), (String) row.get("name")))
            .toList();
    Map<String, Object> workflow =
        Map.of("uri", ElementNames.workflow(stored, followUp.question().workflow()).uri());
    Map<String, Load> ofStates = loads(followUp, "node", measure);
    Map<String, Load> ofTransitions = loads(followUp, "edge", measure);
    List<Box> boxes =
        client.read(STATES, workflow).stream()
            .map(row -> box(row, ofStates.getOrDefault(text(row, "uri"), Load.NONE)))
            .toList();
    List<Arrow> arrows =
        client.read(TRANSITIONS, workflow).stream()
            .map(
                row ->
                    new Arrow(
                        text(row, "source"),
                        text(row, "target"),
                        ofTransitions.getOrDefault(text(row, "uri"), Load.NONE)))
            .toList();
    List<Arrow> drawn = withoutRare(arrows, boxes.size());
    return new Shading(measure, boxes, drawn, arrows.size() - drawn.size());
  }

  private static Map<String, Load> loads(FollowUp followUp, String element, Measure measure) {
    Map<String, Load> loads = new HashMap<>();
    String columns =
        "uri(%s) AS id, %s AS amount, visits".formatted(element, Figures.column(measure));
    for (Map<String, Object> row : followUp.ask(columns).rows()) {
      if (row.get("amount") instanceof Number amount
          && row.get("visits") instanceof Number visits) {
        loads.put(text(row, "id"), new Load(amount.doubleValue(), visits.doubleValue()));
      }
    }
    return loads;
  }

  private static Box box(Map<String, Object> row, Load load) {
    List<String> labels = CypherValues.texts(row.get("labels"));
    StateType type =
        Arrays.stream(StateType.values())
            .filter(candidate -> labels.contains(candidate.label()))
            .findFirst()
            .orElse(StateType.SIMPLE);
    String uri = text(row, "uri");
    return new Box(
        uri,
        text(row, "parent"),
        Objects.toString(row.get("caption"), Uris.localName(uri)),
        type,
        load);
  }

  /**
   * In a dense workflow, keeps what is often taken or heavy, and each state's commonest way in and
   * out.
   */
  private static List<Arrow> withoutRare(List<Arrow> arrows, int states) {
    if (arrows.size() <= Math.max(MOST_ARROWS_WITH_RARE_ONES, 2 * states)) {
      return arrows;
    }
    BinaryOperator<Arrow> commoner =
        BinaryOperator.maxBy(Comparator.comparingDouble(arrow -> arrow.load.visits));
    Map<String, Arrow> out =
        arrows.stream().collect(Collectors.toMap(Arrow::source, arrow -> arrow, commoner));
    Map<String, Arrow> in =
        arrows.stream().collect(Collectors.toMap(Arrow::target, arrow -> arrow, commoner));
    double heavy =
        RARE_VISITS * arrows.stream().mapToDouble(arrow -> Math.abs(arrow.load.amount)).sum();
    return arrows.stream()
        .filter(
            arrow ->
                arrow.load.visits >= RARE_VISITS
                    || Math.abs(arrow.load.amount) > heavy
                    || arrow.equals(out.get(arrow.source))
                    || arrow.equals(in.get(arrow.target)))
        .toList();
  }

  private static String text(Map<String, Object> row, String column) {
    return String.valueOf(row.get(column));
  }

  /** An amount for people; empty for none. */
  String shown(Load load) {
    return load.amount == 0 ? "" : Quantities.shown(load.amount, measure.isTime() ? "time" : "");
  }

  Markup figure() {
    String title = "Where the " + measure.name() + " goes";
    if (boxes.size() > MOST_BOXES) {
      return Markup.figure(
          title,
          Markup.EMPTY,
          "With " + boxes.size() + " states, the workflow is too large to draw.");
    }
    return Markup.figure(
        title,
        new Drawing(this).svg(),
        "What each step takes in an average case, over all its visits. Darker is more, and a wider arrow is taken more often."
            + (omitted == 0 ? "" : " " + omitted + " rarely taken transitions are not drawn."));
  }
}
