package org.wql.cli.database;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilderImplementation;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.io.locker.FileLockException;

/** Neo4j, embedded in this process. */
public final class LocalDatabase implements Database {
  private final Neo4jHome home;
  private final DatabaseManagementService service;
  private final GraphDatabaseService graph;
  private final Thread closeOnSignal = new Thread(this::stop, "close-database");
  private final GraphConnection connection;
  private boolean stopped;
  private boolean processEnds;

  private LocalDatabase(Neo4jHome home, DatabaseManagementService service) {
    this.home = home;
    this.service = service;
    graph = service.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
    connection = new GraphConnection(graph);
  }

  /**
   * Opens the database in this home, and closes the home with it.
   *
   * @param overrides Neo4j settings, as in neo4j.conf
   */
  public static LocalDatabase open(Neo4jHome home, Map<String, String> overrides) {
    home.checkWritable();
    LocalDatabase database = new LocalDatabase(home, start(home, overrides));
    Runtime.getRuntime().addShutdownHook(database.closeOnSignal);
    try {
      if (!database.graph.isAvailable(0)) {
        home.checkWritable();
        throw new NoDatabaseException(
            "The database in " + home.directory() + " did not start. Its logs/debug.log says why.");
      }
      new ProcedureRegistry(database.graph).registerWql();
      return database;
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private static DatabaseManagementService start(Neo4jHome home, Map<String, String> overrides) {
    Map<String, String> settings = LocalSettings.embedded(home);
    settings.putAll(overrides);
    try (DiskWatch unused = DiskWatch.start(home)) {
      return new DatabaseManagementServiceBuilderImplementation(home.directory())
          .setConfigRaw(settings)
          .build();
    } catch (RuntimeException e) {
      home.close();
      if (isLocked(e)) {
        throw new NoDatabaseException(
            "Another process is using the database in %s. If that is wql serve, reach it by --uri."
                .formatted(home.directory()));
      }
      throw new NoDatabaseException("Cannot open the database in " + home.directory(), e);
    }
  }

  private static boolean isLocked(@Nullable Throwable thrown) {
    return thrown != null && (thrown instanceof FileLockException || isLocked(thrown.getCause()));
  }

  @Override
  public List<Map<String, Object>> cypher(
      Access access, String query, Map<String, Object> parameters) {
    try {
      return connection.cypher(access, query, parameters);
    } catch (FailureException e) {
      if (e.code().startsWith("Neo.DatabaseError")) {
        abandonIfFull();
      }
      throw e;
    }
  }

  @Override
  public void stream(
      String query, Map<String, Object> parameters, Consumer<Map<String, Object>> records) {
    connection.stream(query, parameters, records);
  }

  /** On a full disk Neo4j cannot even stop. Its next start recovers what was committed. */
  private synchronized void abandonIfFull() {
    try {
      home.checkWritable();
    } catch (NoDatabaseException full) {
      stopped = true;
      home.close();
      throw full;
    }
  }

  /** Lets a temporary database be deleted without a shutdown, which takes a seventh of a run. */
  public synchronized void leaveToProcessEnd() {
    processEnds = true;
  }

  public GraphDatabaseService graph() {
    return graph;
  }

  /** Makes this the password of the user {@code neo4j}, for when the database is served. */
  public void setPassword(String password) {
    try {
      service
          .database(GraphDatabaseSettings.SYSTEM_DATABASE_NAME)
          .executeTransactionally(
              "CREATE OR REPLACE USER neo4j SET PASSWORD $password CHANGE NOT REQUIRED",
              Map.of("password", password));
    } catch (RuntimeException e) {
      throw new NoDatabaseException("Cannot set the password", e);
    }
  }

  @Override
  public boolean readsLocalFiles() {
    return true;
  }

  @Override
  public void cancel() {
    connection.cancel();
  }

  @Override
  public void close() {
    stop();
    try {
      Runtime.getRuntime().removeShutdownHook(closeOnSignal);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is running or has run, and finds nothing left to do.
    }
  }

  private synchronized void stop() {
    if (!stopped) {
      stopped = true;
      boolean idle = connection.isIdle();
      cancel();
      if (!(idle && processEnds && home.temporary() && deletedWhileOpen())) {
        try (home;
            DiskWatch unused = DiskWatch.start(home)) {
          service.shutdown();
        }
      }
    }
  }

  private boolean deletedWhileOpen() {
    try {
      home.close();
      return true;
    } catch (UncheckedIOException stillWritten) {
      return false;
    }
  }
}
