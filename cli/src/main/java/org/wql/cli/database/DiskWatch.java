package org.wql.cli.database;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Ends the process if the disk is full while Neo4j starts or stops. Neo4j would try for ever to
 * write the files that it closes. What was committed is in its transaction log, and the next start
 * recovers it.
 */
public final class DiskWatch implements AutoCloseable {
  private static final int EXIT_NO_DATABASE = 3;
  private static final long INTERVAL_SECONDS = 2;

  private final Neo4jHome home;
  private final CountDownLatch done = new CountDownLatch(1);

  private DiskWatch(Neo4jHome home) {
    this.home = home;
  }

  /** Watches until it is closed. */
  public static DiskWatch start(Neo4jHome home) {
    DiskWatch watch = new DiskWatch(home);
    Thread thread = new Thread(watch::watch, "watch-disk");
    thread.setDaemon(true);
    thread.start();
    return watch;
  }

  private void watch() {
    try {
      while (!done.await(INTERVAL_SECONDS, TimeUnit.SECONDS)) {
        if (Files.exists(home.directory())) {
          home.checkWritable();
        }
      }
    } catch (NoDatabaseException full) {
      halt(full);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void halt(NoDatabaseException full) {
    try (home) {
      new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8)
          .println(full.getMessage());
    } finally {
      Runtime.getRuntime().halt(EXIT_NO_DATABASE);
    }
  }

  @Override
  public void close() {
    done.countDown();
  }
}
