package org.wql.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.cli.Workspace;
import org.wql.cli.database.LocalDatabase;

/**
 * Runs the examples of the README and the manual, and compares what they print with the page.
 *
 * <p>{@code -Ddocs=README.md,docs/cli.md} chooses pages, and {@code -Ddocs.rewrite} puts the actual
 * results into the chosen ones. {@link PageRun} says which blocks run.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ManualTest {
  private static final String CHOSEN = System.getProperty("docs", "");
  private static final boolean REWRITE = !CHOSEN.isEmpty() && Boolean.getBoolean("docs.rewrite");

  private final LocalDatabase database = Workspace.temporaryDatabase();

  static List<String> pages() throws IOException {
    if (!CHOSEN.isEmpty()) {
      return List.of(CHOSEN.split(","));
    }
    try (Stream<Path> files = Files.list(Workspace.PROJECT.resolve("docs"))) {
      Stream<String> manual =
          files.map(file -> "docs/" + file.getFileName()).filter(name -> name.endsWith(".md"));
      return Stream.concat(Stream.of("README.md"), manual.sorted()).toList();
    }
  }

  @AfterAll
  void closeDatabase() {
    database.close();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void printsWhatThePageShows(String page, @TempDir Path directory) throws IOException {
    Path file = Workspace.PROJECT.resolve(page);
    String written = Files.readString(file);
    String actual = new PageRun(database, new Workspace(directory)).withActualResults(written);
    if (REWRITE) {
      Files.writeString(file, actual);
    } else {
      assertThat(file).as(page).usingCharset(StandardCharsets.UTF_8).hasContent(actual);
    }
  }

  @Test
  void noticesAWrongResult(@TempDir Path directory) throws IOException {
    String page = "```cypher\nRETURN 1 + 1 AS sum\n```\n\n```text\nsum\n---\n  3\n```\n";
    assertThat(new PageRun(database, new Workspace(directory)).withActualResults(page))
        .isEqualTo(page.replace('3', '2'));
  }

  @Test
  void noticesAFailureThatThePageDoesNotShow(@TempDir Path directory) throws IOException {
    PageRun run = new PageRun(database, new Workspace(directory));
    assertThatThrownBy(() -> run.withActualResults("```wql\nDESCRIBE nothing\n```\n"))
        .hasMessageContaining("[WQL-UNKNOWN_NAME]");
  }
}
