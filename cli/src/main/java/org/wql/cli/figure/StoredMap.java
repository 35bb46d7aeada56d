package org.wql.cli.figure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.Client;
import org.wql.cli.database.FailureException;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.Measure;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Uris;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.procedures.display.CypherValues;
import org.wql.translator.Translator;

/**
 * The states and transitions of a stored workflow, as far as a picture needs them.
 *
 * @param diagram the BPMN of a workflow that came from a diagram
 */
record StoredMap(List<Box> boxes, List<Arrow> arrows, @Nullable String diagram) {
  private static final String WORKFLOWS =
      "MATCH (w:Wql:Workflow) RETURN w.uri AS uri, w.name AS name, w.origin AS origin";
  private static final String STATES =
      """
      MATCH (:Wql:Workflow {uri: $uri})-[:CONTAINS*0..]->(parent:Wql)-[:CONTAINS]->(s:Wql:State)
      RETURN s.uri AS uri, s.name AS name, s.attr_id AS id, labels(s) AS labels,
        parent.uri AS parent, s[$measure] IS NOT NULL AS valued,
        [(s)-[t:TRANSITION]->(e:Wql:State) | {uri: t.uri, id: t.attr_id, target: e.uri}] AS leaving
      ORDER BY uri
      """;

  /**
   * A state.
   *
   * @param id its id in the diagram
   * @param parent a state or the workflow
   * @param valued whether it has a value of its own, which in a composite replaces its children's
   * @param reference how a fact names it
   */
  record Box(
      String uri,
      @Nullable String id,
      String parent,
      String label,
      StateType type,
      boolean valued,
      String reference) {}

  record Arrow(String uri, @Nullable String id, String source, String target) {}

  static StoredMap read(Client client, Ref workflow, Measure measure) {
    List<Map<String, Object>> stored = client.read(WORKFLOWS, Map.of());
    String uri =
        ElementNames.workflow(
                stored.stream()
                    .map(row -> new WorkflowName(text(row, "uri"), (String) row.get("name")))
                    .toList(),
                workflow)
            .uri();
    List<Map<String, Object>> states =
        client.read(
            STATES,
            Map.of("uri", uri, "measure", measure.isTime() ? "time" : "cost_" + measure.name()));
    Map<String, Long> namesakes =
        states.stream().collect(Collectors.groupingBy(StoredMap::label, Collectors.counting()));
    boolean drawn =
        stored.stream()
            .anyMatch(row -> uri.equals(row.get("uri")) && "bpmn".equals(row.get("origin")));
    return new StoredMap(
        states.stream().map(row -> box(row, namesakes.getOrDefault(label(row), 0L) == 1)).toList(),
        states.stream().flatMap(StoredMap::arrows).toList(),
        drawn ? diagram(client, uri) : null);
  }

  private static Box box(Map<String, Object> row, boolean unique) {
    List<String> labels = CypherValues.texts(row.get("labels"));
    return new Box(
        text(row, "uri"),
        (String) row.get("id"),
        text(row, "parent"),
        label(row),
        Arrays.stream(StateType.values())
            .filter(type -> labels.contains(type.label()))
            .findFirst()
            .orElse(StateType.SIMPLE),
        Boolean.TRUE.equals(row.get("valued")),
        unique ? Translator.quoted(label(row)) : "<" + text(row, "uri") + ">");
  }

  private static Stream<Arrow> arrows(Map<String, Object> state) {
    return ((List<?>) Objects.requireNonNull(state.get("leaving")))
        .stream()
            .map(CypherValues::map)
            .map(
                way ->
                    new Arrow(
                        text(way, "uri"),
                        (String) way.get("id"),
                        text(state, "uri"),
                        text(way, "target")))
            .sorted(Comparator.comparing(Arrow::uri));
  }

  /** Null if the workflow cannot be exported, in which case it is laid out like any other. */
  private static @Nullable String diagram(Client client, String uri) {
    try {
      return client.export(uri, Map.of("format", "bpmn")).content();
    } catch (FailureException e) {
      return null;
    }
  }

  private static String label(Map<String, Object> row) {
    return Objects.toString(row.get("name"), Uris.localName(text(row, "uri")));
  }

  private static String text(Map<String, Object> row, String column) {
    return String.valueOf(row.get(column));
  }
}
