package org.wql.cli.database;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.wql.cli.terminal.FileErrors;

/**
 * The folder of a local database, laid out as a Neo4j home.
 *
 * @param temporary whether closing it deletes it
 */
public record Neo4jHome(Path directory, boolean temporary) implements AutoCloseable {
  private static final String DATA = "data";
  private static final int PAGE_BYTES = 8192;

  /** A folder that stays. It is created if it is missing. */
  public static Neo4jHome kept(Path directory) {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new NoDatabaseException(directory + " is a file, but a database needs a folder.");
    }
    try {
      return new Neo4jHome(Files.createDirectories(directory).toRealPath(), false);
    } catch (IOException e) {
      throw new NoDatabaseException(
          "Cannot create the database folder %s: %s.".formatted(directory, FileErrors.reason(e)));
    }
  }

  public static Neo4jHome createTemporary() {
    try {
      return new Neo4jHome(Files.createTempDirectory("wql-").toRealPath(), true);
    } catch (IOException e) {
      throw new NoDatabaseException("Cannot create a temporary database", e);
    }
  }

  /** Refuses a folder that is read-only or full. Neo4j writes there even to read. */
  void checkWritable() {
    for (Path folder : List.of(directory, directory.resolve(DATA), directory.resolve("logs"))) {
      try {
        if (Files.exists(folder)) {
          Files.write(
              folder.resolve(".wql-" + System.nanoTime()),
              new byte[PAGE_BYTES],
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.DELETE_ON_CLOSE);
        }
      } catch (IOException e) {
        throw new NoDatabaseException(
            "Cannot write to the database in %s: %s.".formatted(folder, FileErrors.reason(e)));
      }
    }
  }

  /** Copies a prepared empty store here, which is quicker than creating one. */
  public void fillFrom(Path prepared) {
    if (Files.isDirectory(prepared.resolve(DATA))) {
      try {
        PathUtils.copyDirectory(prepared.resolve(DATA), directory.resolve(DATA));
      } catch (IOException e) {
        close();
        throw new NoDatabaseException("Cannot copy the empty database to " + directory, e);
      }
    }
  }

  @Override
  public void close() {
    if (temporary && Files.exists(directory)) {
      try {
        PathUtils.deleteDirectory(directory);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot delete " + directory, e);
      }
    }
  }
}
