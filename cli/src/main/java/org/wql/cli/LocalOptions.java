package org.wql.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.wql.cli.database.Neo4jHome;
import org.wql.cli.terminal.Environment;
import org.wql.engine.base.Limits;
import org.wql.procedures.WqlSettings;
import picocli.CommandLine.Option;

/** The options of a database that this process runs. */
final class LocalOptions {
  @Option(
      names = "--db",
      paramLabel = "DIR",
      description = "Keep the database in this folder. Without it, the database is temporary.")
  @Nullable Path directory;

  @Option(
      names = "--config",
      paramLabel = "NAME=VALUE",
      description = "A setting of neo4j.conf, such as dbms.wql.limits.log_size=20g.")
  Map<String, String> settings = new LinkedHashMap<>();

  /** The limits in force. This also checks the settings. */
  Limits limits() {
    if (settings.isEmpty()) {
      return Limits.DEFAULTS;
    }
    try {
      return WqlSettings.limits(
          Config.newBuilder()
              .setRaw(settings)
              .set(GraphDatabaseSettings.strict_config_validation, true)
              .build());
    } catch (IllegalArgumentException e) {
      throw new UsageException("--config: " + e.getMessage());
    }
  }

  Neo4jHome home(Environment environment) {
    limits();
    if (directory != null) {
      return Neo4jHome.kept(directory);
    }
    Neo4jHome home = Neo4jHome.createTemporary();
    environment.variable("WQL_EMPTY_STORE").map(Path::of).ifPresent(home::fillFrom);
    return home;
  }
}
