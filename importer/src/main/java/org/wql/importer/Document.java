package org.wql.importer;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/** A file to import. It can be read more than once, so that a reader may look before it parses. */
public interface Document {
  /** The file's name without its folder; null for inline content that was given none. */
  @Nullable String fileName();

  /** The content from its start, unpacked, and failing once it passes its size limit. */
  InputStream open() throws IOException;

  /**
   * The whole content. It is measured and paid for before any of it is held, and read into one
   * array of its size.
   *
   * @param memoryPerByte what the content and all that its reader makes of it can take
   */
  default byte[] readAll(Watchdog watchdog, int memoryPerByte) throws IOException {
    long size;
    try (InputStream content = open()) {
      size = content.transferTo(OutputStream.nullOutputStream());
    }
    watchdog.charge(size * memoryPerByte);
    byte[] bytes = new byte[Math.toIntExact(size)];
    try (InputStream content = open()) {
      new DataInputStream(content).readFully(bytes);
    }
    return bytes;
  }

  /** The content of a file beside this one, if there is one that may be read. */
  Optional<byte[]> sibling(String name) throws IOException;
}
