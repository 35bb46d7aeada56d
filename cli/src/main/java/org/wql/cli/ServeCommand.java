package org.wql.cli;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wql.cli.client.Client;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.Neo4jHome;
import org.wql.cli.server.Address;
import org.wql.cli.server.Server;
import org.wql.cli.terminal.Printable;
import org.wql.cli.workbench.ImportHistory;
import org.wql.cli.workbench.WorkbenchFiles;
import org.wql.translator.Translator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Starts a Neo4j server with WQL, Bolt and the Neo4j Browser.")
final class ServeCommand extends Subcommand {
  private static final int HIGHEST_PORT = 65_535;
  private static final int SHORTEST_PASSWORD = 8;

  @Option(names = "--import", paramLabel = "FILE", description = "Import this file first.")
  List<Path> imports = new ArrayList<>();

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "An import option.")
  Map<String, String> assignments = new LinkedHashMap<>();

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen. Default: localhost. Any other address needs a password.")
  InetAddress host = InetAddress.getLoopbackAddress();

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "Default: 7474. 0 picks a free one.")
  int httpPort = 7474;

  @Option(
      names = "--bolt-port",
      paramLabel = "PORT",
      description = "Default: 7687. 0 picks a free one.")
  int boltPort = 7687;

  @Mixin PasswordOption password = new PasswordOption();
  @Mixin LocalOptions local = new LocalOptions();

  @Override
  public Integer call() throws InterruptedException {
    Optional<String> secret = password.given(environment());
    check(secret);
    Map<String, Object> options =
        SetOptions.of(assignments, environment().directory()).forImports();
    Address address = Address.claim(host, httpPort, boltPort);
    try (Neo4jHome home = local.home(environment())) {
      // Imports and the password come first, with no port open. The server then never has the
      // default password, and reads no file outside its import folder.
      LocalDatabase database =
          LocalDatabase.open(new Neo4jHome(home.directory(), false), local.settings);
      String firstQuery;
      try (Client client = new Client(database)) {
        client.setUp();
        secret.ifPresent(database::setPassword);
        FileImporter importer = new FileImporter(wql(), client, options);
        if (!importer.run(imports, false)) {
          return ExitCode.FAILED;
        }
        ImportHistory.add(importer.imported());
        firstQuery = firstQuery(client);
      }
      Server server = Server.start(home, address, secret.isPresent(), local.settings);
      welcome(address, secret.isPresent(), server.importFolder(), firstQuery);
      server.awaitShutdown();
      return ExitCode.DONE;
    }
  }

  private void check(Optional<String> secret) {
    if (!host.isLoopbackAddress() && secret.isEmpty()) {
      throw new UsageException(
          "Others could reach %s, so it needs a password. Set WQL_PASSWORD, or give --password-file."
              .formatted(host.getHostAddress()));
    } else if (secret.isPresent() && secret.get().length() < SHORTEST_PASSWORD) {
      throw new UsageException("The password needs at least " + SHORTEST_PASSWORD + " characters.");
    } else if (Math.min(httpPort, boltPort) < 0 || Math.max(httpPort, boltPort) > HIGHEST_PORT) {
      throw new UsageException("A port is a number from 0 to " + HIGHEST_PORT + ".");
    }
    for (String setting : local.settings.keySet()) {
      if (Server.guards(setting)) {
        throw new UsageException(
            "--config cannot set " + setting + ". Use --host, the port options and a password.");
      }
    }
  }

  private static String firstQuery(Client client) {
    return client
        .read(
            "MATCH (w:Wql:Workflow) RETURN coalesce(w.name, w.uri) AS name ORDER BY name LIMIT 1",
            Map.of())
        .stream()
        .map(record -> Translator.quoted(String.valueOf(record.get("name"))))
        .map(name -> name.replace("\\", "\\\\").replace("'", "\\'"))
        .map(name -> "CALL wql.show('ESTIMATE path, time OF " + name + " LIMIT 1')")
        .findFirst()
        .orElse("CALL wql.show('SHOW WORKFLOWS')");
  }

  private void welcome(
      Address address, boolean authenticated, Path importFolder, String firstQuery) {
    String text =
        """
        WQL is running. Ctrl-C stops it%s.

          Workbench  %s
          Browser    %s
          Bolt       %s
          Login      %s

        wql.import.fetch reads files from %s
        In the Browser, try:
          %s
        """
            .formatted(
                local.directory == null ? " and deletes its database (--db DIR keeps it)" : "",
                address.origin() + WorkbenchFiles.PATH + "/",
                address.browserUrl(),
                address.boltUrl(),
                authenticated ? "neo4j, with your password" : "none",
                importFolder,
                firstQuery);
    environment().out().print(Printable.lines(text));
    environment().out().flush();
  }
}
