package org.wql.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.ImportFile;

/** Keeps a command's results off the files that it reads, and off each other. */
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
}
