package org.wql.cli.client;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** A file named on the command line, and the Prosimos parameters that may lie beside it. */
public record ImportFile(Path path) {
  private static final long LARGEST_TO_SEND = 1L << 30;
  private static final Pattern DIAGRAM = Pattern.compile("(?i)\\.bpmn(\\.xml)?(\\.gz)?$");

  String name() {
    return String.valueOf(path.getFileName());
  }

  void checkReadable() throws IOException {
    if (!Files.exists(path)) {
      throw new NoSuchFileException(path.toString());
    } else if (Files.isDirectory(path)) {
      throw new IOException("it is a folder. Name the files in it");
    } else if (!Files.isReadable(path)) {
      throw new AccessDeniedException(path.toString());
    }
  }

  byte[] bytes() throws IOException {
    if (Files.size(path) > LARGEST_TO_SEND) {
      throw new IOException(
          "more than 1 GB cannot be sent to a server. Compress it with gzip, or put it in the"
              + " server's import folder and call wql.import.fetch");
    }
    return Files.readAllBytes(path);
  }

  /** Where a diagram's parameters would lie; empty if this is not named like a diagram. */
  public Optional<Path> parametersPath() {
    Path sibling = path.resolveSibling(DIAGRAM.matcher(name()).replaceFirst(".json"));
    return sibling.equals(path) ? Optional.empty() : Optional.of(sibling);
  }

  Optional<byte[]> siblingParameters() throws IOException {
    Optional<Path> sibling = parametersPath().filter(Files::isRegularFile);
    return sibling.isPresent() ? Optional.of(Files.readAllBytes(sibling.get())) : Optional.empty();
  }
}
