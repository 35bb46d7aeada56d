package org.wql.cli.server;

import java.util.List;
import javax.servlet.Filter;
import org.neo4j.bolt.BoltServer;
import org.neo4j.bolt.protocol.common.connector.Connector;
import org.neo4j.bolt.protocol.common.connector.listener.ConnectorListener;
import org.neo4j.bolt.tx.TransactionManager;
import org.neo4j.collection.Dependencies;
import org.neo4j.configuration.Config;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.facade.DatabaseManagementServiceFactory;
import org.neo4j.graphdb.facade.GraphDatabaseDependencies;
import org.neo4j.graphdb.factory.module.GlobalModule;
import org.neo4j.graphdb.factory.module.edition.CommunityEditionModule;
import org.neo4j.kernel.impl.factory.DbmsInfo;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import org.neo4j.logging.InternalLogProvider;
import org.neo4j.server.CommunityBootstrapper;
import org.neo4j.server.CommunityNeoWebServer;
import org.neo4j.server.web.WebServer;

/** Neo4j Community, with our checks in place on both ports before either opens. */
final class GuardedBootstrapper extends CommunityBootstrapper {
  private final List<Filter> filters;
  private final ConnectorListener boltListener;

  /** The filters run in this order, before Neo4j's own. */
  GuardedBootstrapper(List<Filter> filters, ConnectorListener boltListener) {
    this.filters = filters;
    this.boltListener = boltListener;
  }

  @Override
  protected DatabaseManagementService createNeo(
      Config config, boolean daemonMode, GraphDatabaseDependencies dependencies) {
    return new DatabaseManagementServiceFactory(DbmsInfo.COMMUNITY, Edition::new)
        .build(config, daemonMode, dependencies);
  }

  @SuppressWarnings("unchecked") // In a method that it inherits.
  private final class Edition extends CommunityEditionModule {
    Edition(GlobalModule global) {
      super(global);
      // Neo4j initialises all its parts, which makes Bolt's connectors, and then starts them in
      // order.
      global.getGlobalLife().add(LifecycleAdapter.onStart(this::listenToBolt));
    }

    private void listenToBolt() {
      List<?> connectors =
          globalModule.getGlobalLife().getLifecycleInstances().stream()
              .filter(BoltServer.class::isInstance)
              .flatMap(bolt -> ((BoltServer) bolt).getConnectors().stream())
              .toList();
      if (connectors.isEmpty()) {
        throw new IllegalStateException("There is no Bolt connector to guard");
      }
      connectors.forEach(connector -> ((Connector<?>) connector).registerListener(boltListener));
    }

    @Override
    public Lifecycle createWebServer(
        DatabaseManagementService databases,
        TransactionManager transactions,
        Dependencies dependencies,
        Config config,
        InternalLogProvider logs,
        DbmsInfo info) {
      return new CommunityNeoWebServer(
          databases,
          transactions,
          dependencies,
          config,
          logs,
          info,
          globalModule.getMemoryPools(),
          globalModule.getGlobalMonitors(),
          globalModule.getGlobalClock()) {
        @Override
        protected WebServer createWebServer() {
          WebServer server = super.createWebServer();
          filters.forEach(filter -> server.addFilter(filter, "/*"));
          return server;
        }
      };
    }
  }
}
