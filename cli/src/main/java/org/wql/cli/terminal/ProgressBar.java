package org.wql.cli.terminal;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;

/**
 * Shows on a terminal that one of several files is being imported. A procedure reports nothing
 * until it ends, so the bar is filled for the files that are done and sweeps over the rest.
 */
public final class ProgressBar implements AutoCloseable {
  private static final int CELLS = 24;
  private static final int LONGEST_NAME = 32;
  private static final long FRAME_MILLIS = 120;
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintWriter err;
  private final Timer timer = new Timer("progress", true);
  private final long started = System.nanoTime();
  private final int filled;
  private final String caption;
  private int frame;
  private boolean closed;

  private ProgressBar(PrintWriter err, String name, int done, int total) {
    this.err = err;
    filled = CELLS * done / total;
    String shown = Printable.line(name);
    caption =
        (total > 1 ? (done + 1) + "/" + total + " " : "")
            + (shown.length() > LONGEST_NAME ? shown.substring(0, LONGEST_NAME) + "…" : shown);
  }

  /** Starts the bar for the file that follows {@code done} others. */
  public static ProgressBar start(Environment environment, String name, int done, int total) {
    ProgressBar bar = new ProgressBar(environment.err(), name, done, total);
    if (environment.errIsTerminal()) {
      TimerTask redraw =
          new TimerTask() {
            @Override
            public void run() {
              bar.draw();
            }
          };
      bar.timer.schedule(redraw, FRAME_MILLIS, FRAME_MILLIS);
    }
    return bar;
  }

  private synchronized void draw() {
    if (closed) {
      return;
    }
    StringBuilder cells = new StringBuilder("█".repeat(filled) + "░".repeat(CELLS - filled));
    cells.setCharAt(filled + frame++ % (CELLS - filled), '▓');
    long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - started);
    err.print(CLEAR_LINE + cells + " " + caption + "  " + seconds + " s");
    err.flush();
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (frame > 0) {
      err.print(CLEAR_LINE);
      err.flush();
    }
  }
}
