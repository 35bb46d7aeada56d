package org.wql.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.wql.cli.Workspace;
import org.wql.cli.client.Client;
import org.wql.engine.base.Limits;
import org.wql.translator.Translator;

/** Sends keystrokes to the real line editor, which completes from a real database. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TypedInputTest {
  private final Client client = new Client(Workspace.temporaryDatabase());

  @BeforeAll
  void importExample() {
    client.importFile(Workspace.PROJECT.resolve("examples/chest-pain.ttl"), Map.of());
  }

  @AfterAll
  void closeDatabase() {
    client.close();
  }

  private String typed(String keys, Optional<Path> history) throws IOException {
    InputStream keyboard = new ByteArrayInputStream(keys.getBytes(StandardCharsets.UTF_8));
    DumbTerminal terminal =
        new DumbTerminal(
            "test", "xterm", keyboard, OutputStream.nullOutputStream(), StandardCharsets.UTF_8);
    StatementTerminator ending =
        new StatementTerminator(new Translator(Limits.DEFAULTS)::isIncomplete);
    try (Input input = new TypedInput(terminal, history, client, ending)) {
      return input.next().orElseThrow();
    }
  }

  private String typed(String keys) throws IOException {
    return typed(keys, Optional.empty());
  }

  @Test
  void completesKeywordsAndStoredNames() throws IOException {
    assertThat(typed("estim\ttime OF ches\tFROM Triag\tTO \"Draw b\t;\r"))
        .isEqualTo("ESTIMATE time OF \"chest pain\" FROM Triage TO \"Draw blood\" ;");
  }

  @Test
  void waitsForTheEndOfTheStatement() throws IOException {
    assertThat(typed("ESTIMATE time OF w\r/* later;\r*/ TO x;\r"))
        .isEqualTo("ESTIMATE time OF w\n/* later;\n*/ TO x;");
    assertThat(typed("SHOW WORKFLOWS\r\r")).isEqualTo("SHOW WORKFLOWS\n");
  }

  @Test
  void remembersStatementsOfEarlierShells(@TempDir Path directory) throws IOException {
    Optional<Path> history = Optional.of(directory.resolve("history"));
    typed("SHOW WORKFLOWS;\r", history);
    assertThat(typed("\020\r", history)).isEqualTo("SHOW WORKFLOWS;");
  }
}
