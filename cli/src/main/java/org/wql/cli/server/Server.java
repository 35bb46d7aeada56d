package org.wql.cli.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.wql.cli.database.DiskWatch;
import org.wql.cli.database.LocalSettings;
import org.wql.cli.database.Neo4jHome;
import org.wql.cli.database.NoDatabaseException;
import org.wql.cli.database.ProcedureRegistry;
import org.wql.cli.server.pages.BrowserFiles;
import org.wql.cli.terminal.FileErrors;
import org.wql.cli.workbench.WorkbenchFiles;

/** Neo4j's own server, started in this process. It runs until the process is told to end. */
public final class Server {
  private static final String CONTENT_POLICY =
      "dbms.security.http_static_content_security_policy_header";
  private static final String IMPORT_FOLDER = "server.directories.import";

  private final GuardedBootstrapper neo4j;
  private final Neo4jHome home;
  private final Path importFolder;

  private Server(Neo4jHome home, GuardedBootstrapper neo4j, Path importFolder) {
    this.home = home;
    this.neo4j = neo4j;
    this.importFolder = importFolder;
  }

  /** The one folder whose files the procedures read. */
  public Path importFolder() {
    return importFolder;
  }

  /** Whether the server decides this setting itself, since it says who can get in. */
  public static boolean guards(String setting) {
    return setting.contains("listen_address") || setting.equals("dbms.security.auth_enabled");
  }

  /**
   * Starts the server on this home.
   *
   * @param authenticated whether clients must log in
   * @param overrides Neo4j settings, as in neo4j.conf
   */
  public static Server start(
      Neo4jHome home, Address address, boolean authenticated, Map<String, String> overrides) {
    Admission admission = new Admission(address, authenticated);
    BoltAdmission bolt = new BoltAdmission(admission);
    BrowserStartPage browser =
        new BrowserStartPage(
            authenticated,
            overrides.getOrDefault(CONTENT_POLICY, BrowserStartPage.contentPolicy(address)));
    Server server =
        new Server(
            home,
            new GuardedBootstrapper(List.of(new AdmissionFilter(admission), browser), bolt),
            home.directory().resolve(overrides.getOrDefault(IMPORT_FOLDER, "import")));
    Map<String, String> settings = server.settings(address);
    settings.putAll(overrides);
    settings.put("dbms.security.auth_enabled", String.valueOf(authenticated));
    settings.put("server.default_listen_address", address.number());
    settings.put("server.http.listen_address", ":" + address.httpPort());
    settings.put("server.bolt.listen_address", ":" + address.boltPort());
    try (DiskWatch unused = DiskWatch.start(home)) {
      if (server.neo4j.start(home.directory(), settings) != 0) {
        throw new NoDatabaseException("The server did not start:\n" + server.log());
      }
    }
    ProcedureRegistry procedures =
        new ProcedureRegistry(
            server
                .neo4j
                .getDatabaseManagementService()
                .database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME));
    procedures.registerWql();
    procedures.registerNeosemantics();
    procedures.confineNeosemantics(server.importFolder);
    bolt.open();
    return server;
  }

  private Map<String, String> settings(Address address) {
    Map<String, String> settings = LocalSettings.common(home);
    settings.put("server.bolt.enabled", "true");
    settings.put("server.http.enabled", "true");
    settings.put("server.default_advertised_address", address.name());
    settings.put("server.http.advertised_address", ":" + address.httpPort());
    settings.put("server.bolt.advertised_address", ":" + address.boltPort());
    // No Cypher over HTTP, where any page that the user visits could send it.
    settings.put("server.http_enabled_modules", "BROWSER,UNMANAGED_EXTENSIONS");
    settings.put(
        "server.unmanaged_extension_classes",
        BrowserFiles.class.getPackageName()
            + "=/wql,"
            + WorkbenchFiles.class.getPackageName()
            + "="
            + WorkbenchFiles.PATH);
    settings.put(
        "dbms.security.http_auth_allowlist", "/,/browser.*,/wql.*," + WorkbenchFiles.OPEN_PATHS);
    settings.put(CONTENT_POLICY, BrowserStartPage.contentPolicy(address));
    settings.put("browser.remote_content_hostname_whitelist", "*");
    try {
      settings.put(IMPORT_FOLDER, Files.createDirectories(importFolder).toString());
      settings.put("server.logs.user.config", logToFile().toString());
    } catch (IOException e) {
      throw new NoDatabaseException("Cannot write to " + home.directory(), e);
    }
    return settings;
  }

  /** Neo4j logs to the console unless a file tells it otherwise. */
  private Path logToFile() throws IOException {
    Path file = Files.createDirectories(home.directory().resolve("conf")).resolve("user-logs.xml");
    if (!Files.exists(file)) {
      try (InputStream bundled =
          requireNonNull(Server.class.getResourceAsStream("user-logs.xml"))) {
        Files.copy(bundled, file);
      }
    }
    return file;
  }

  private String log() {
    Path log = home.directory().resolve("logs/neo4j.log");
    try {
      List<String> lines =
          Files.readAllLines(log).stream().filter(line -> !line.startsWith("\t")).toList();
      return String.join("\n", lines.subList(Math.max(0, lines.size() - 5), lines.size()));
    } catch (IOException e) {
      return FileErrors.describe(log, e);
    }
  }

  /** Waits for the end of the process, and then closes the home. */
  public void awaitShutdown() throws InterruptedException {
    Thread cleanUp =
        new Thread(
            () -> {
              try (home;
                  DiskWatch unused = DiskWatch.start(home)) {
                neo4j.getDatabaseManagementService().shutdown();
              }
            },
            "close-server");
    Runtime.getRuntime().addShutdownHook(cleanUp);
    new CountDownLatch(1).await();
  }
}
