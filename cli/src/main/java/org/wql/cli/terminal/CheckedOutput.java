package org.wql.cli.terminal;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** Stops the command when its answers cannot be written, which a {@link PrintWriter} would hide. */
public final class CheckedOutput extends OutputStream {
  /** The disk is full, or the reader of a pipe has left. */
  public static final class WriteException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public WriteException(Object place, IOException cause) {
      super("Cannot write to " + place + ": " + FileErrors.reason(cause) + ".", cause);
    }
  }

  private final Object place;
  private OutputStream target;

  /** It throws at its first failure, and drops what comes after that. */
  public CheckedOutput(Object place, OutputStream unbuffered) {
    this.place = place;
    this.target = unbuffered;
  }

  public static PrintWriter standard(OutputStream unbuffered) {
    return new PrintWriter(
        new CheckedOutput("standard output", unbuffered), false, StandardCharsets.UTF_8);
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    try {
      target.write(bytes, from, length);
    } catch (IOException e) {
      target = nullOutputStream();
      throw new WriteException(place, e);
    }
  }
}
