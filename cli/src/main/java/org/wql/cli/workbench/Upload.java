package org.wql.cli.workbench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;

/** A file that the page sent, kept on the disk under its own name until it has been imported. */
record Upload(Path file) implements AutoCloseable {
  static Upload receive(String name, InputStream content) throws IOException {
    String plain = name.replaceAll("[/\\\\\\p{Cc}]|^\\.*$", "_");
    Path folder = Files.createTempDirectory("wql-upload");
    try {
      Upload upload = new Upload(folder.resolve(plain));
      Files.copy(content, upload.file());
      return upload;
    } catch (IOException | InvalidPathException e) {
      org.neo4j.io.fs.FileUtils.deleteDirectory(folder);
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    Files.delete(file);
    Files.delete(Objects.requireNonNull(file.getParent()));
  }
}
