package org.wql.cli.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.StringJoiner;

/** Lines from a pipe or a file, with no prompt and no editing. */
public final class PipedInput implements Input {
  private final BufferedReader lines;
  private final StatementTerminator ending;

  public PipedInput(InputStream in, StatementTerminator ending) {
    this.lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    this.ending = ending;
  }

  @Override
  public Optional<String> next() {
    StringJoiner text = new StringJoiner("\n");
    try {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (ending.isReached(text.add(line).toString())) {
          return Optional.of(text.toString());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(text.toString()).filter(rest -> !rest.isBlank());
  }

  @Override
  public void close() {}
}
