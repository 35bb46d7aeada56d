package org.wql.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.output.TeeWriter;
import org.wql.cli.client.Client;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.Neo4jHome;
import org.wql.cli.terminal.Environment;

/** A folder to run commands in, within this JVM. It has a copy of {@code examples}. */
public final class Workspace {
  /** The project's root, seen from a module. */
  public static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();

  private static final Path EMPTY_STORE = prepareEmptyStore();

  /** What a command left behind. {@code both} is what a terminal would show. */
  public record Outcome(int exitCode, String out, String err, String both) {}

  private final Path directory;

  public Workspace(Path directory) throws IOException {
    this.directory = directory;
    for (String folder : List.of("examples", "cypher")) {
      PathUtils.copyDirectory(PROJECT.resolve(folder), directory.resolve(folder));
    }
  }

  private static Path prepareEmptyStore() {
    try {
      Path store = Path.of("target", "empty-store").toAbsolutePath();
      new Neo4jHome(store, true).close();
      try (Client client = new Client(LocalDatabase.open(Neo4jHome.kept(store), Map.of()))) {
        client.setUp();
      }
      return store;
    } catch (RuntimeException e) {
      throw new IllegalStateException("Cannot prepare a store", e);
    }
  }

  /** A database that is deleted when it is closed. */
  public static LocalDatabase temporaryDatabase() {
    Neo4jHome home = Neo4jHome.createTemporary();
    home.fillFrom(EMPTY_STORE);
    return LocalDatabase.open(home, Map.of());
  }

  public Path write(String name, String content) throws IOException {
    return Files.writeString(directory.resolve(name), content);
  }

  public Outcome wql(String... arguments) {
    return piping("", arguments);
  }

  public Outcome piping(String input, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    StringWriter both = new StringWriter();
    Environment environment =
        new Environment(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintWriter(new TeeWriter(out, both)),
            new PrintWriter(new TeeWriter(err, both)),
            Map.of("WQL_EMPTY_STORE", EMPTY_STORE.toString()),
            directory);
    int exitCode = Main.run(environment, arguments);
    return new Outcome(exitCode, out.toString(), err.toString(), both.toString());
  }
}
