package org.wql.tests.store;

import inet.ipaddr.IPAddressString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.neo4j.configuration.GraphDatabaseInternalSettings;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilder;
import org.neo4j.harness.Neo4jBuilders;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.wql.procedures.Plugin;

/** The Neo4j harness with WQL and n10s. All tests share one, and each gets it empty. */
public final class Harness extends Bolt {
  /** A loopback address that the server's URL rules forbid. */
  static final String BLOCKED_HOST = "127.0.0.2";

  private static final List<String> N10S =
      List.of(
          "n10s.rdf.stream.RDFStreamProcedures",
          "n10s.rdf.load.RDFLoadProcedures",
          "n10s.graphconfig.GraphConfigProcedures",
          "n10s.mapping.MappingUtils",
          "n10s.nsprefixes.NsPrefixDefProcedures");

  /** Gives the harness to a test's constructor. */
  public static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Harness.class;
    }

    @Override
    public Harness resolveParameter(ParameterContext parameter, ExtensionContext context) {
      Harness harness =
          context
              .getRoot()
              .getStore(ExtensionContext.Namespace.GLOBAL)
              .getOrComputeIfAbsent(Harness.class, type -> start(), Harness.class);
      harness.clear();
      return harness;
    }
  }

  private final Neo4j neo4j;

  private Harness(Neo4j neo4j) {
    super(neo4j.boltURI());
    this.neo4j = neo4j;
    cypher("CALL wql.setup()");
  }

  /** For a server that has WQL and nothing else. */
  static Neo4jBuilder builder() {
    Neo4jBuilder builder =
        Neo4jBuilders.newInProcessBuilder()
            .withDisabledServer()
            .withConfig(GraphDatabaseSettings.udc_enabled, false)
            .withConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
            .withConfig(GraphDatabaseSettings.pagecache_memory, 64L << 20);
    Plugin.procedureClasses().forEach(builder::withProcedure);
    return builder;
  }

  private static Harness start() {
    Neo4jBuilder builder =
        builder()
            .withConfig(GraphDatabaseSettings.load_csv_file_url_root, Path.of("import"))
            .withConfig(
                GraphDatabaseInternalSettings.cypher_ip_blocklist,
                List.of(new IPAddressString(BLOCKED_HOST)));
    try {
      for (String name : N10S) {
        builder.withProcedure(Class.forName(name));
      }
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
    return new Harness(builder.build());
  }

  DatabaseManagementService databases() {
    return neo4j.databaseManagementService();
  }

  GraphDatabaseAPI database() {
    return (GraphDatabaseAPI) neo4j.defaultDatabaseService();
  }

  Path importDirectory() throws IOException {
    return Files.createDirectories(
        neo4j.config().get(GraphDatabaseSettings.load_csv_file_url_root));
  }

  /** Stays the same as long as no transaction changes anything. */
  long lastCommit() {
    return database()
        .getDependencyResolver()
        .resolveDependency(TransactionIdStore.class)
        .getLastCommittedTransactionId();
  }

  @Override
  public void close() {
    super.close();
    neo4j.close();
  }
}
