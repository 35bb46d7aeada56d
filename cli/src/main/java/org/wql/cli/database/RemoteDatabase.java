package org.wql.cli.database;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.SimpleQueryRunner;
import org.neo4j.driver.exceptions.AuthenticationException;
import org.neo4j.driver.exceptions.FatalDiscoveryException;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.RetryableException;
import org.neo4j.driver.exceptions.ServiceUnavailableException;
import org.neo4j.driver.exceptions.SessionExpiredException;

/** A Neo4j server, reached through the Java driver. */
public final class RemoteDatabase implements Database {
  private static final long PATIENCE_SECONDS = 10;
  private static final long FIRST_PAUSE_MILLIS = 250;

  /**
   * Who connects to what.
   *
   * @param database null for the user's home database
   * @param password null if none was given
   */
  public record Login(URI uri, @Nullable String database, String user, @Nullable String password) {
    @Override
    public String toString() {
      return user + " at " + uri;
    }
  }

  private final Driver driver;
  private final Login login;
  private final SessionConfig sessions;
  private volatile @Nullable Thread running;

  private RemoteDatabase(Driver driver, Login login) {
    this.driver = driver;
    this.login = login;
    // The bookmarks let a statement see the one before it, whichever cluster member answers.
    SessionConfig.Builder builder =
        SessionConfig.builder().withBookmarkManager(driver.executableQueryBookmarkManager());
    sessions = (login.database == null ? builder : builder.withDatabase(login.database)).build();
  }

  /**
   * Connects.
   *
   * @param prompt asked for a password if the server wants one and the login has none
   */
  public static RemoteDatabase connect(Login login, Supplier<Optional<String>> prompt) {
    Driver driver = driver(login);
    try {
      driver.verifyConnectivity();
      return new RemoteDatabase(driver, login);
    } catch (AuthenticationException e) {
      driver.close();
      if (login.password != null) {
        throw new NoDatabaseException("The server refused the login of " + login, e);
      }
      String typed = prompt.get().orElseThrow(() -> passwordNeeded(login));
      return connect(new Login(login.uri, login.database, login.user, typed), prompt);
    } catch (Neo4jException e) {
      driver.close();
      throw new NoDatabaseException("No Neo4j server answers at " + login.uri, e);
    }
  }

  private static NoDatabaseException passwordNeeded(Login login) {
    return new NoDatabaseException(
        login.uri + " needs a password. Set WQL_PASSWORD, or give --password-file.");
  }

  private static Driver driver(Login login) {
    AuthToken token =
        login.password == null ? AuthTokens.none() : AuthTokens.basic(login.user, login.password);
    Config config =
        Config.builder()
            .withLogging(Logging.none())
            .withTelemetryDisabled(true)
            .withConnectionTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
            .withMaxTransactionRetryTime(PATIENCE_SECONDS, TimeUnit.SECONDS)
            .build();
    return GraphDatabase.driver(login.uri, token, config);
  }

  @Override
  public List<Map<String, Object>> cypher(
      Access access, String query, Map<String, Object> parameters) {
    return inTransaction(
        access,
        transaction -> transaction.run(query, parameters).list(org.neo4j.driver.Record::asMap));
  }

  @Override
  public void stream(
      String query, Map<String, Object> parameters, Consumer<Map<String, Object>> records) {
    AtomicBoolean begun = new AtomicBoolean();
    inTransaction(
        Access.READ,
        transaction -> {
          if (begun.get()) {
            throw new NoDatabaseException(
                "The answer from " + login.uri + " broke off. Run the statement again.");
          }
          transaction
              .run(query, parameters)
              .forEachRemaining(
                  record -> {
                    begun.set(true);
                    records.accept(record.asMap());
                  });
          return true;
        });
  }

  private <T> T inTransaction(Access access, Function<SimpleQueryRunner, T> work) {
    running = Thread.currentThread();
    try (Session session = driver.session(sessions)) {
      return access == Access.READ ? session.executeRead(work::apply) : write(session, work);
    } catch (ServiceUnavailableException | SessionExpiredException | FatalDiscoveryException e) {
      if (running == null) {
        throw FailureException.cancelled();
      }
      throw new NoDatabaseException("Cannot use the database at " + login.uri, e);
    } catch (Neo4jException e) {
      throw FailureException.of(e);
    } finally {
      running = null;
      Thread.interrupted();
    }
  }

  /**
   * Tries again as long as it is certain that nothing was stored. The driver's own retries would
   * also send a write again whose commit went through and only lost its reply.
   */
  private <T> T write(Session session, Function<SimpleQueryRunner, T> work) {
    long patience = TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS);
    for (long pause = FIRST_PAUSE_MILLIS; ; pause *= 2) {
      try (org.neo4j.driver.Transaction transaction = session.beginTransaction()) {
        T result = work.apply(transaction);
        commit(transaction);
        return result;
      } catch (Neo4jException e) {
        if (!(e instanceof RetryableException) || 2 * pause > patience || !waited(pause)) {
          throw e;
        }
      }
    }
  }

  private void commit(org.neo4j.driver.Transaction transaction) {
    try {
      transaction.commit();
    } catch (ServiceUnavailableException | SessionExpiredException e) {
      throw new NoDatabaseException(
          "The connection to %s broke during a commit, so the outcome is unknown. See whether the change was stored before you run it again."
              .formatted(login.uri));
    }
  }

  /** Returns false if the query is cancelled. */
  private boolean waited(long millis) {
    try {
      Thread.sleep(running == null ? 0 : millis);
      return running != null;
    } catch (InterruptedException cancelled) {
      return false;
    }
  }

  @Override
  public boolean readsLocalFiles() {
    return false;
  }

  /** An interrupted driver drops its connection, and the server ends the transaction. */
  @Override
  public void cancel() {
    Thread thread = running;
    running = null;
    if (thread != null) {
      thread.interrupt();
    }
  }

  @Override
  public void close() {
    driver.close();
  }
}
