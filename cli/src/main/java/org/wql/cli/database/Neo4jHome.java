package org.wql.cli.database;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.file.PathUtils;

/**
 * The folder of a local database, laid out as a Neo4j home.
 *
 * @param temporary whether closing it deletes it
 */
public record Neo4jHome(Path directory, boolean temporary) implements AutoCloseable {
  private static final String DATA = "data";

  /** A folder that stays. It is created if it is missing. */
  public static Neo4jHome kept(Path directory) {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new NoDatabaseException(directory + " is a file, but a database needs a folder.");
    }
    try {
      return new Neo4jHome(Files.createDirectories(directory).toRealPath(), false);
    } catch (IOException e) {
      throw new NoDatabaseException("Cannot create the database folder " + directory, e);
    }
  }

  public static Neo4jHome createTemporary() {
    try {
      return new Neo4jHome(Files.createTempDirectory("wql-").toRealPath(), true);
    } catch (IOException e) {
      throw new NoDatabaseException("Cannot create a temporary database", e);
    }
  }

  /** Copies a prepared empty store here, which is quicker than creating one. */
  public void fillFrom(Path prepared) {
    if (Files.isDirectory(prepared.resolve(DATA))) {
      try {
        PathUtils.copyDirectory(prepared.resolve(DATA), directory.resolve(DATA));
      } catch (IOException e) {
        throw new NoDatabaseException("Cannot copy the empty database from " + prepared, e);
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
