package org.wql.cli.shell;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.wql.cli.client.Client;
import org.wql.cli.terminal.Environment;

/** Lines that a person types, with editing, history and completion. */
public final class TypedInput implements Input {
  private final Terminal terminal;
  private final LineReader reader;

  /** Takes over the terminal. Ctrl-C drops the typed text, or cancels the running statement. */
  public TypedInput(Environment environment, Client client, StatementTerminator ending)
      throws IOException {
    this(TerminalBuilder.builder().system(true).build(), historyFile(environment), client, ending);
  }

  TypedInput(Terminal terminal, Optional<Path> history, Client client, StatementTerminator ending) {
    this.terminal = terminal;
    terminal.handle(Terminal.Signal.INT, signal -> client.cancel());
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(parser(ending))
            .completer(new Completion(client))
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.AUTO_REMOVE_SLASH, false)
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "...> ");
    history.ifPresent(file -> builder.variable(LineReader.HISTORY_FILE, file));
    reader = builder.build();
  }

  private static Parser parser(StatementTerminator ending) {
    return (text, cursor, purpose) -> {
      if (purpose == Parser.ParseContext.ACCEPT_LINE && !ending.isReached(text)) {
        throw new EOFError(-1, -1, "The statement goes on");
      }
      return TypedWord.at(text, cursor);
    };
  }

  /** Statements may name patients, so only the user may read the history. */
  private static Optional<Path> historyFile(Environment environment) {
    String home = environment.variable("HOME").orElse(System.getProperty("user.home"));
    Path file =
        environment.variable("WQL_HISTORY").map(Path::of).orElse(Path.of(home, ".wql_history"));
    try {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      return Optional.of(file);
    } catch (FileAlreadyExistsException e) {
      return Optional.of(file).filter(Files::isRegularFile);
    } catch (IOException | UnsupportedOperationException e) {
      environment.tell("The history will not be kept, since " + file + " cannot be created.");
      return Optional.empty();
    }
  }

  @Override
  public Optional<String> next() {
    try {
      return Optional.of(reader.readLine("wql> "));
    } catch (UserInterruptException e) {
      return Optional.of("");
    } catch (EndOfFileException e) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    try {
      terminal.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
