package org.wql.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.ImportFile;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.FileErrors;
import org.wql.engine.base.ErrorCode;

/** Writes a command's results to files, and keeps them off the files that it reads. */
final class OutputFiles {
  private final List<Path> taken = new ArrayList<>();

  /** Protects a file that the command reads. */
  OutputFiles reading(@Nullable Path input) {
    if (input != null) {
      taken.add(input);
    }
    return this;
  }

  /** Protects the files to import, with the parameters beside them or named by {@code --set}. */
  OutputFiles importing(List<Path> imports, Map<String, String> assignments, Path directory) {
    for (Path file : imports) {
      taken.add(file);
      new ImportFile(file).parametersPath().filter(Files::exists).ifPresent(taken::add);
    }
    assignments.forEach(
        (key, value) ->
            reading(key.equalsIgnoreCase("parameters") ? directory.resolve(value) : null));
    return this;
  }

  /** Refuses a place that cannot or must not be written, before any work is done for it. */
  OutputFiles claim(@Nullable Path file) {
    if (file == null) {
      return this;
    }
    Path folder = file.toAbsolutePath().getParent();
    if (Files.isDirectory(file)) {
      throw refused(file, "it is a folder");
    } else if (folder == null || !Files.isDirectory(folder)) {
      throw refused(file, "its folder does not exist");
    } else if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw refused(file, "permission is denied");
    } else if (taken.stream().anyMatch(other -> isSame(other, file))) {
      throw refused(file, "this command also uses that file. Choose another name");
    }
    return reading(file);
  }

  private static UsageException refused(Path file, String reason) {
    return new UsageException("Cannot write " + file + ": " + reason + ".");
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other) && (Files.isRegularFile(one) || !Files.exists(one));
    } catch (IOException missing) {
      return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }

  static void write(Path file, String text) {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** If the disk is full, an earlier file of this name stays as it was. */
  static void write(Path file, byte[] content) {
    try {
      boolean plain =
          Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
              || Files.notExists(file, LinkOption.NOFOLLOW_LINKS);
      if (plain && Files.isWritable(file.toAbsolutePath().resolveSibling("."))) {
        replace(file, content);
      } else {
        Files.write(file, content);
      }
    } catch (IOException e) {
      throw FailureException.of(
          ErrorCode.ACCESS, "Cannot write " + file + ": " + FileErrors.reason(e) + ".");
    }
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Path draft = Files.createFile(file.resolveSibling(".wql-" + UUID.randomUUID()));
    try {
      if (Files.exists(file)
          && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
      }
      Files.move(Files.write(draft, content), file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
