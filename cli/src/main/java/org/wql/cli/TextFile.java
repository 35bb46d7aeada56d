package org.wql.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.wql.cli.terminal.FileErrors;

/** Reads the UTF-8 files that options name. */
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
}
