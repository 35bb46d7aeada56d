package org.wql.cli.database;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.wql.cli.terminal.CheckedOutput;

/** One caller's use of a database in this process. Closing it leaves the database running. */
public final class GraphConnection implements Database {
  private final GraphDatabaseService graph;
  private volatile @Nullable Transaction running;
  private volatile boolean closed;

  public GraphConnection(GraphDatabaseService graph) {
    this.graph = graph;
  }

  @Override
  public List<Map<String, Object>> cypher(
      Access access, String query, Map<String, Object> parameters) {
    List<Map<String, Object>> records = new ArrayList<>();
    stream(query, parameters, records::add);
    return records;
  }

  @Override
  public void stream(
      String query, Map<String, Object> parameters, Consumer<Map<String, Object>> records) {
    try (Transaction transaction = graph.beginTx()) {
      running = transaction;
      if (closed) {
        transaction.terminate();
      }
      try (Result result = transaction.execute(query, parameters)) {
        List<String> columns = result.columns();
        result.forEachRemaining(record -> records.accept(ordered(record, columns)));
      }
      transaction.commit();
    } catch (CheckedOutput.WriteException e) {
      throw e;
    } catch (RuntimeException e) {
      throw FailureException.of(e);
    } finally {
      running = null;
    }
  }

  private static Map<String, Object> ordered(Map<String, Object> record, List<String> columns) {
    Map<String, Object> ordered = new LinkedHashMap<>();
    columns.forEach(column -> ordered.put(column, record.get(column)));
    return ordered;
  }

  /** A server reads only its import folder. */
  @Override
  public boolean readsLocalFiles() {
    return false;
  }

  boolean isIdle() {
    return running == null;
  }

  @Override
  public void cancel() {
    Transaction transaction = running;
    if (transaction != null) {
      transaction.terminate();
    }
  }

  /** Stops the running query, and any that follows. */
  @Override
  public void close() {
    closed = true;
    cancel();
  }
}
