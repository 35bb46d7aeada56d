package org.wql.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.FileErrors;
import org.wql.cli.database.FailureException;
import org.wql.engine.base.ErrorCode;

/** Reads the UTF-8 files that options name, and writes their results. */
final class TextFile {
  private TextFile() {}

  static String read(Path file) {
    try {
      return decoded(Files.readAllBytes(file));
    } catch (IOException e) {
      throw new UsageException(FileErrors.describe(file, e));
    }
  }

  static String read(InputStream input) {
    try {
      return decoded(input.readAllBytes());
    } catch (IOException e) {
      throw new UsageException("Cannot read standard input: " + FileErrors.reason(e) + ".");
    }
  }

  private static String decoded(byte[] bytes) throws IOException {
    String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Refuses a place that cannot be written, before any work is done for it. */
  static void checkWritable(@Nullable Path file) {
    if (file == null) {
      return;
    }
    Path folder = file.toAbsolutePath().getParent();
    if (Files.isDirectory(file)) {
      throw new UsageException("Cannot write " + file + ": it is a folder.");
    } else if (folder == null || !Files.isDirectory(folder)) {
      throw new UsageException("Cannot write " + file + ": its folder does not exist.");
    } else if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new UsageException("Cannot write " + file + ": permission is denied.");
    }
  }

  static void write(Path file, String text) {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw FailureException.of(
          ErrorCode.ACCESS, "Cannot write " + file + ": " + FileErrors.reason(e) + ".");
    }
  }
}
