package org.wql.cli.terminal;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** Stops the command when its answers cannot be written, which a {@link PrintWriter} would hide. */
public final class StandardOutput extends OutputStream {
  /** The disk is full, or the reader of a pipe has left. */
  public static final class WriteException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private WriteException(IOException cause) {
      super("Cannot write to standard output: " + cause.getMessage() + ".", cause);
    }
  }

  private OutputStream target;

  private StandardOutput(OutputStream target) {
    this.target = target;
  }

  /** A writer of UTF-8 that throws at its first failure, and drops what comes after it. */
  public static PrintWriter writer(OutputStream unbuffered) {
    return new PrintWriter(new StandardOutput(unbuffered), false, StandardCharsets.UTF_8);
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
      throw new WriteException(e);
    }
  }
}
