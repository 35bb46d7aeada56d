package org.wql.cli;

import java.net.URI;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.Client;
import org.wql.cli.database.Database;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.RemoteDatabase;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Chooses among the three kinds of database: temporary, kept and remote. */
final class DatabaseOptions {
  private static final Pattern SCHEME = Pattern.compile("(neo4j|bolt)(\\+s|\\+ssc)?");

  @Mixin LocalOptions local = new LocalOptions();

  @Option(
      names = "--uri",
      paramLabel = "URI",
      description = "Use a Neo4j server that has the WQL plugin, such as neo4j://localhost.")
  @Nullable URI uri;

  @Option(names = "--user", paramLabel = "NAME", description = "The server's user. Default: neo4j.")
  String user = "neo4j";

  @Mixin PasswordOption password = new PasswordOption();

  @Option(
      names = "--database",
      paramLabel = "NAME",
      description = "The server's database. Default: the user's home database.")
  @Nullable String database;

  boolean isTemporary() {
    return uri == null && local.directory == null;
  }

  Client open(Environment environment) {
    if (uri != null) {
      return new Client(connect(uri, environment));
    } else if (database != null) {
      throw new UsageException("--database goes with --uri. For a folder, use --db.");
    }
    LocalDatabase opened = LocalDatabase.open(local.home(environment), local.settings);
    if (environment.endsProcess()) {
      opened.leaveToProcessEnd();
    }
    return new Client(opened);
  }

  private Database connect(URI server, Environment environment) {
    if (local.directory != null || !local.settings.isEmpty()) {
      throw new UsageException(
          "--db and --config are for a local database, and --uri for a server. Give one kind.");
    } else if (server.getUserInfo() != null) {
      throw new UsageException("Keep the login out of --uri: give --user, and set WQL_PASSWORD.");
    } else if (server.getHost() == null
        || !SCHEME.matcher(String.valueOf(server.getScheme())).matches()) {
      throw new UsageException(
          "--uri must look like neo4j://host:7687 or bolt://host:7687, but is " + server + ".");
    }
    return RemoteDatabase.connect(
        new RemoteDatabase.Login(server, database, user, password.given(environment).orElse(null)),
        () -> PasswordOption.prompt(environment, user));
  }
}
