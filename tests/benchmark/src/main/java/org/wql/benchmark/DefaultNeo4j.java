package org.wql.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.file.PathUtils;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;

/** Starts a temporary Neo4j as its manual does, but for the usage report, and runs a statement. */
public final class DefaultNeo4j {
  private DefaultNeo4j() {}

  public static void main(String[] arguments) throws IOException {
    Path home = Files.createTempDirectory("neo4j");
    DatabaseManagementService service =
        new DatabaseManagementServiceBuilder(home)
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .build();
    service.database("neo4j").executeTransactionally("RETURN 1");
    service.shutdown();
    PathUtils.deleteDirectory(home);
  }
}
