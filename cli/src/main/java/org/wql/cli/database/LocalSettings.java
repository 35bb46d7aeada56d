package org.wql.cli.database;

import java.util.HashMap;
import java.util.Map;

/** The Neo4j settings of a database that the command line runs itself. */
public final class LocalSettings {
  private LocalSettings() {}

  /** For a database of modest size that reports nothing to anyone. */
  public static Map<String, String> common(Neo4jHome home) {
    Map<String, String> settings = new HashMap<>();
    settings.put("dbms.usage_report.enabled", "false");
    settings.put("client.allow_telemetry", "false");
    settings.put("db.tx_log.preallocate", "false");
    settings.put("db.tx_log.rotation.retention_policy", "keep_none");
    settings.put("server.memory.pagecache.size", "512m");
    if (home.temporary()) {
      settings.put("db.store.files.preallocate", "false");
    }
    return settings;
  }

  /** For one user and no port. That user names the files, so imports may read any of them. */
  static Map<String, String> embedded(Neo4jHome home) {
    Map<String, String> settings = common(home);
    settings.put("server.memory.pagecache.size", "128m");
    settings.put("server.directories.import", String.valueOf(home.directory().getRoot()));
    settings.put("server.bolt.enabled", "false");
    settings.put("internal.dbms.dump_diagnostics", "false");
    return settings;
  }
}
