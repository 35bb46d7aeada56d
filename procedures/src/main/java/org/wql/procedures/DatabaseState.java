package org.wql.procedures;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.procedures.cache.CommitTracker;
import org.wql.procedures.cache.Privileges;
import org.wql.procedures.cache.ReadSnapshot;
import org.wql.procedures.cache.SharedCache;
import org.wql.procedures.graph.BatchTransactions;
import org.wql.translator.Script;
import org.wql.translator.Translator;

/** What the calls to one database share. It listens to commits from before the first one. */
final class DatabaseState extends LifecycleAdapter {
  private static final int CACHED_GUARD_CHARACTERS = 1 << 18;
  private static final int CACHED_SCRIPTS = 128;
  private static final int LONGEST_CACHED_SCRIPT = 1000;

  private final GraphDatabaseAPI database;
  private final DatabaseManagementService databases;
  private final Config config;
  private final Limits limits;
  private final Translator translator;
  private final CommitTracker commits;
  private final CommitListener listener;
  private final SharedCache cache;
  private final BatchTransactions.Imports imports = new BatchTransactions.Imports();
  private final TransactionReadCache handovers = new TransactionReadCache();
  private final Cache<String, Optional<Guard>> guards =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_GUARD_CHARACTERS)
          .weigher((String text, Optional<Guard> guard) -> text.length() + 1)
          .build();
  private final Cache<String, Script> scripts =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(CACHED_SCRIPTS).build();
  private volatile @Nullable TransactionIdStore ids;
  private volatile @Nullable TransactionIdStore systemIds;

  DatabaseState(GraphDatabaseAPI database, DatabaseManagementService databases, Config config) {
    this.database = database;
    this.databases = databases;
    this.config = config;
    limits = WqlSettings.limits(config);
    translator = new Translator(limits);
    commits =
        new CommitTracker(
            () -> ids().getLastCommittedTransactionId(),
            () -> ids().getHighestEverClosedTransaction().id());
    listener = new CommitListener(commits);
    cache = new SharedCache(config.get(WqlSettings.CACHE_SIZE));
  }

  static DatabaseState of(GraphDatabaseService database) {
    var dependencies = ((GraphDatabaseAPI) database).getDependencyResolver();
    if (!dependencies.containsDependency(DatabaseState.class)) {
      throw new WqlException(
          ErrorCode.SETUP,
          "WQL's kernel extension is not loaded. The plugin's jar must be on the server's class"
              + " path, where Neo4j's own launcher puts the plugins folder.");
    }
    return dependencies.resolveDependency(DatabaseState.class);
  }

  /** The database has none yet when its extensions are made. */
  private TransactionIdStore ids() {
    TransactionIdStore known = ids;
    if (known == null) {
      known = database.getDependencyResolver().resolveDependency(TransactionIdStore.class);
      ids = known;
    }
    return known;
  }

  private TransactionIdStore systemIds() {
    TransactionIdStore known = systemIds;
    if (known == null) {
      known =
          ((GraphDatabaseAPI) databases.database(GraphDatabaseSettings.SYSTEM_DATABASE_NAME))
              .getDependencyResolver()
              .resolveDependency(TransactionIdStore.class);
      systemIds = known;
    }
    return known;
  }

  @Override
  public void init() {
    if (holdsData()) {
      databases.registerTransactionEventListener(database.databaseName(), listener);
    }
  }

  @Override
  public void shutdown() {
    if (holdsData()) {
      databases.unregisterTransactionEventListener(database.databaseName(), listener);
    }
  }

  private boolean holdsData() {
    return !database.databaseName().equals(GraphDatabaseSettings.SYSTEM_DATABASE_NAME);
  }

  BatchTransactions batches(KernelTransaction caller) {
    return new BatchTransactions(database, caller, imports);
  }

  TransactionReadCache handovers() {
    return handovers;
  }

  ReadSnapshot view(KernelTransaction transaction, ReadSnapshot.ReadSet memory, Watchdog watchdog) {
    return new ReadSnapshot(
        commits,
        cache,
        Privileges.of(transaction, systemIds()),
        ((TxStateHolder) transaction)::hasTxStateWithChanges,
        memory,
        watchdog);
  }

  Optional<Guard> guard(String text) {
    return guards.get(text, translator.guards()::parse);
  }

  /** An application asks the same short thing again and again. A plan refers to nothing stored. */
  Script script(String text, Map<String, ?> parameters, @Nullable String context) {
    return parameters.isEmpty() && context == null && text.length() <= LONGEST_CACHED_SCRIPT
        ? scripts.get(text, same -> translator.translate(text, parameters, null))
        : translator.translate(text, parameters, context);
  }

  Config config() {
    return config;
  }

  Limits limits() {
    return limits;
  }
}
