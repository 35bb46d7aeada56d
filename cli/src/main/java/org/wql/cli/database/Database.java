package org.wql.cli.database;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A Neo4j database with the WQL procedures. Each call is one transaction. */
public interface Database extends AutoCloseable {
  /** Whether a query may change what is stored. */
  enum Access {
    READ,
    WRITE
  }

  /**
   * Runs Cypher and returns its records, each in the order of its columns.
   *
   * @throws FailureException if the query fails
   * @throws NoDatabaseException if the database is gone
   */
  List<Map<String, Object>> cypher(Access access, String query, Map<String, Object> parameters);

  /** The same for a query that only reads, with each record handed over as it comes. */
  void stream(String query, Map<String, Object> parameters, Consumer<Map<String, Object>> records);

  /** Whether {@code wql.import.fetch} reads this machine's files by their absolute paths. */
  boolean readsLocalFiles();

  /** Stops the query that another thread is running, if there is one. */
  void cancel();

  @Override
  void close();
}
