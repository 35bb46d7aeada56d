package org.wql.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.wql.cli.terminal.CheckedOutput;

/**
 * A file that is being written. An earlier one of its name stays as it was until this one is whole.
 */
final class DraftFile implements AutoCloseable {
  private final Path file;
  private final Path draft;
  private final OutputStream stream;

  DraftFile(Path file) {
    this.file = file;
    // A device, a pipe or a link is written to, not replaced.
    boolean plain =
        Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
            || Files.notExists(file, LinkOption.NOFOLLOW_LINKS);
    draft =
        plain && Files.isWritable(file.toAbsolutePath().resolveSibling("."))
            ? file.resolveSibling(".wql-" + UUID.randomUUID())
            : file;
    try {
      stream = Files.newOutputStream(draft);
      if (!draft.equals(file)) {
        draft.toFile().deleteOnExit();
        if (Files.exists(file)
            && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
        }
      }
    } catch (IOException e) {
      throw new CheckedOutput.WriteException(file, e);
    }
  }

  static void write(Path file, String text) {
    byte[] content = text.getBytes(StandardCharsets.UTF_8);
    try (DraftFile draft = new DraftFile(file)) {
      draft.stream().write(content, 0, content.length);
      draft.keep();
    }
  }

  CheckedOutput stream() {
    return new CheckedOutput(file, stream);
  }

  boolean isEmpty() {
    return draft.toFile().length() == 0;
  }

  /** Puts what was written in the file's place. */
  void keep() {
    try {
      stream.close();
      if (!draft.equals(file)) {
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new CheckedOutput.WriteException(file, e);
    }
  }

  @Override
  public void close() {
    try (stream) {
      if (!draft.equals(file)) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new CheckedOutput.WriteException(file, e);
    }
  }
}
