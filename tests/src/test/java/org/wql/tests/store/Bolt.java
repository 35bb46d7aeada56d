package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Map;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.SimpleQueryRunner;

/** A client of a server with WQL. Each call is a transaction of its own, and is not retried. */
public class Bolt implements AutoCloseable {
  private final Driver driver;
  private final URI address;

  @SuppressWarnings("deprecation") // The 5.x driver has no other way to keep quiet.
  Bolt(URI address) {
    this.address = address;
    Config quiet = Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build();
    driver = GraphDatabase.driver(address, AuthTokens.none(), quiet);
  }

  public URI address() {
    return address;
  }

  public Session session() {
    return driver.session();
  }

  public List<Record> cypher(String query) {
    return cypher(query, Map.of());
  }

  public List<Record> cypher(String query, Map<String, Object> parameters) {
    try (Session session = session()) {
      return session.run(query, parameters).list();
    }
  }

  /** The first column of the only record. */
  public Object value(String query) {
    List<Record> records = cypher(query);
    assertThat(records).hasSize(1);
    return records.get(0).get(0).asObject();
  }

  public List<Map<String, Object>> run(String script) {
    return run(script, Map.of());
  }

  public List<Map<String, Object>> run(String script, Map<String, Object> parameters) {
    try (Session session = session()) {
      return rows(session, "run", script, parameters);
    }
  }

  public List<Map<String, Object>> query(String script) {
    return query(script, Map.of());
  }

  public List<Map<String, Object>> query(String script, Map<String, Object> parameters) {
    try (Session session = session()) {
      return rows(session, "query", script, parameters);
    }
  }

  /** The one number that a statement gives. */
  public double number(String statement) {
    try (Session session = session()) {
      return number(session, statement);
    }
  }

  static double number(SimpleQueryRunner in, String statement) {
    List<Map<String, Object>> rows = rows(in, "query", statement, Map.of());
    assertThat(rows).hasSize(1);
    assertThat(rows.get(0)).hasSize(1);
    return ((Number) rows.get(0).values().iterator().next()).doubleValue();
  }

  static List<Map<String, Object>> rows(
      SimpleQueryRunner in, String procedure, String script, Map<String, Object> parameters) {
    return in.run(
            "CALL wql." + procedure + "($script, $parameters) YIELD row RETURN row",
            Map.of("script", script, "parameters", parameters))
        .list(record -> record.get("row").asMap());
  }

  public List<Record> load(Object content) {
    return load(content, Map.of());
  }

  public List<Record> load(Object content, Map<String, Object> config) {
    return cypher(
        "CALL wql.import.inline($content, $config)", Map.of("content", content, "config", config));
  }

  public List<Record> fetch(String url) {
    return cypher("CALL wql.import.fetch($url)", Map.of("url", url));
  }

  public String export(String workflow) {
    return cypher("CALL wql.export($workflow, {records: true})", Map.of("workflow", workflow))
        .get(0)
        .get("rdf")
        .asString();
  }

  public long nodes() {
    return (Long) value("MATCH (n) RETURN count(n)");
  }

  public void clear() {
    cypher("MATCH (n) DETACH DELETE n");
  }

  @Override
  public void close() {
    driver.close();
  }
}
