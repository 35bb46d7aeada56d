package org.wql.importer;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;

/**
 * A source with its gzip layer taken off, which fails once it passes a limit.
 *
 * @param setting the name of the server setting that holds the limit
 */
record UnpackedDocument(Source source, long limit, String setting, Watchdog watchdog)
    implements Document {
  /** As a tree, the three bytes of an empty JSON object and its comma take some ninety. */
  static final int MEMORY_PER_JSON_BYTE = 40;

  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;
  private static final int BUFFER = 1 << 16;

  static UnpackedDocument streamed(Source source, Limits limits, Watchdog watchdog) {
    return new UnpackedDocument(source, limits.logSize(), "dbms.wql.limits.log_size", watchdog);
  }

  static UnpackedDocument inMemory(Source source, Limits limits, Watchdog watchdog) {
    return new UnpackedDocument(
        source,
        Math.min(limits.documentSize(), LARGEST_ARRAY),
        "dbms.wql.limits.document_size",
        watchdog);
  }

  @Override
  public @Nullable String fileName() {
    return source.fileName();
  }

  @Override
  public InputStream open() throws IOException {
    InputStream raw = new BufferedInputStream(source.open(), BUFFER);
    try {
      raw.mark(2);
      boolean packed = (raw.read() | raw.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      raw.reset();
      return new Limited(packed ? new GZIPInputStream(raw, BUFFER) : raw);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  @Override
  public Optional<byte[]> sibling(String name) throws IOException {
    Optional<Source> sibling = source.sibling(name);
    if (sibling.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new UnpackedDocument(sibling.get(), limit, setting, watchdog)
            .readAll(watchdog, MEMORY_PER_JSON_BYTE));
  }

  private final class Limited extends FilterInputStream {
    private long count;

    Limited(InputStream content) {
      super(content);
    }

    @Override
    public int read() throws IOException {
      int next = in.read();
      count(next < 0 ? 0 : 1);
      return next;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      count(Math.max(read, 0));
      return read;
    }

    @Override
    public boolean markSupported() {
      return false;
    }

    private void count(int bytes) {
      count += bytes;
      if (count > limit) {
        throw new WqlException(
            ErrorCode.LIMIT,
            "%s holds more than %d bytes, which is the limit %s."
                .formatted(Import.shown(fileName()), limit, setting));
      }
    }
  }
}
