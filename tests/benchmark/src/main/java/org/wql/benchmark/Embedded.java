package org.wql.benchmark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.neo4j.graphdb.GraphDatabaseService;
import org.wql.cli.client.Client;
import org.wql.cli.database.Database;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.Neo4jHome;
import org.wql.procedures.display.CypherValues;

/** A temporary Neo4j with WQL, in this JVM. */
final class Embedded implements AutoCloseable {
  private final LocalDatabase database;
  private final Client client;

  Embedded(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(settings);
    all.put("server.memory.pagecache.size", "1g");
    database = LocalDatabase.open(Neo4jHome.createTemporary(), all);
    client = new Client(database);
    client.setUp();
  }

  Embedded() {
    this(Map.of());
  }

  Client client() {
    return client;
  }

  GraphDatabaseService graph() {
    return database.graph();
  }

  void store(Sketch model) {
    store(List.of(model));
  }

  void store(List<Sketch> models) {
    cypher(
        "CALL wql.run($script) YIELD row RETURN count(*)",
        Map.of("script", models.stream().map(Sketch::script).collect(Collectors.joining(";"))));
  }

  /** The rows of {@code wql.query}. No peer draws its answer, so neither do we. */
  List<Map<String, Object>> wql(String statement) {
    return cypher(
            "CALL wql.query($statement, {}, {graph: false}) YIELD row",
            Map.of("statement", statement))
        .stream()
        .map(record -> CypherValues.map(record.get("row")))
        .toList();
  }

  List<Map<String, Object>> cypher(String query, Map<String, Object> parameters) {
    return database.cypher(Database.Access.WRITE, query, parameters);
  }

  static double number(Map<String, Object> row, String column) {
    return ((Number) Objects.requireNonNull(row.get(column), column)).doubleValue();
  }

  @Override
  public void close() {
    client.close();
  }
}
