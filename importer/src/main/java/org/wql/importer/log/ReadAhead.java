package org.wql.importer.log;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.wql.engine.base.WqlException;

/** Reads and unpacks the next chunk on a second thread, while the caller parses the last one. */
final class ReadAhead extends InputStream {
  private static final int CHUNK = 1 << 19;

  private final InputStream source;
  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "wql-read-ahead"));
  private ByteBuffer current = ByteBuffer.allocate(CHUNK).limit(0);
  private CompletableFuture<ByteBuffer> next;

  ReadAhead(InputStream source) {
    this.source = source;
    next = fill(ByteBuffer.allocate(CHUNK));
  }

  private CompletableFuture<ByteBuffer> fill(ByteBuffer free) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return free.clear().limit(source.readNBytes(free.array(), free.arrayOffset(), CHUNK));
          } catch (IOException e) {
            throw new CompletionException(e);
          }
        },
        reader);
  }

  private boolean hasMore() throws IOException {
    if (!current.hasRemaining()) {
      ByteBuffer free = current;
      try {
        current = next.join();
      } catch (CompletionException e) {
        if (e.getCause() instanceof IOException unreadable) {
          throw unreadable;
        }
        throw e.getCause() instanceof WqlException limit ? limit : e;
      }
      next = fill(free);
    }
    return current.hasRemaining();
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? current.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !hasMore()) {
      return -1;
    }
    int count = Math.min(length, current.remaining());
    current.get(into, offset, count);
    return count;
  }

  /** A failure beyond what was read does not matter. */
  @Override
  public void close() throws IOException {
    reader.shutdown();
    next.exceptionally(failure -> current).join();
    source.close();
  }
}
