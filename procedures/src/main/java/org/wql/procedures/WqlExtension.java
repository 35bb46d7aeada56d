package org.wql.procedures;

import org.neo4j.configuration.Config;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.lifecycle.Lifecycle;

/** Gives each database its {@link DatabaseState}. Neo4j finds it on the class path. */
public final class WqlExtension extends ExtensionFactory<WqlExtension.Dependencies> {
  /** What Neo4j supplies. */
  public interface Dependencies {
    GraphDatabaseAPI database();

    DatabaseManagementService databases();

    Config config();
  }

  public WqlExtension() {
    super(ExtensionType.DATABASE, "wql");
  }

  @Override
  public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
    return new DatabaseState(
        dependencies.database(), dependencies.databases(), dependencies.config());
  }
}
