package org.wql.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wql.cli.Workspace.Outcome;

/**
 * A database folder as release 0.1.0 wrote it from the examples, with that release's answers to
 * {@code questions.wql}. Neither may be made anew: a later release adds a folder of its own.
 */
class ReleasedStoreTest {
  private static final Path RELEASE =
      Workspace.PROJECT.resolve("cli/src/test/resources/org/wql/cli/release-0.1.0");

  @TempDir Path directory;

  @Test
  void opensWholeAndTakesChanges() throws IOException {
    Workspace workspace = new Workspace(directory);
    try (FileSystem store = FileSystems.newFileSystem(RELEASE.resolve("store.zip"));
        Stream<Path> files = Files.walk(store.getPath("data"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = directory.resolve("db").resolve(file.toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    List<String> released = Files.readAllLines(RELEASE.resolve("answers.jsonl"));
    String questions = Files.readString(RELEASE.resolve("questions.wql"));
    // A write may move a workflow to today's format, which must lose nothing either.
    String changes =
        Stream.of("chest pain", "day-surgery", "surgery-log", "monday-1030", "leave")
            .map("; CREATE RECORD later OF '%1$s'; DELETE RECORD later OF '%1$s'"::formatted)
            .collect(Collectors.joining());

    Outcome outcome =
        workspace.wql(
            "run", "--db", "db", "--format", "json", questions + changes + ";" + questions);

    assertThat(outcome.exitCode()).as(outcome.both()).isZero();
    List<String> answers = outcome.out().lines().toList();
    for (int first : List.of(0, answers.size() - released.size())) {
      for (int i = 0; i < released.size(); i++) {
        JsonNode then = new ObjectMapper().readTree(released.get(i));
        assertHolds(
            new ObjectMapper().readTree(answers.get(first + i)).required("rows"),
            then.required("rows"),
            then.at("/info/bounds/visits").asDouble(0),
            questions.lines().toList().get(i));
      }
    }
  }

  /**
   * Today's rows may have more columns, and their numbers may be rounded otherwise.
   *
   * @param bound how far off the release said that it could be, where it simulated
   */
  private static void assertHolds(JsonNode today, JsonNode released, double bound, String where) {
    if (released.isArray()) {
      assertThat(today.size()).as(where).isEqualTo(released.size());
      IntStream.range(0, released.size())
          .forEach(i -> assertHolds(today.get(i), released.get(i), bound, where + " row " + i));
    } else if (released.isObject()) {
      released
          .fieldNames()
          .forEachRemaining(
              name -> assertHolds(today.path(name), released.get(name), bound, where + " " + name));
    } else if (released.isNumber() && today.isNumber()) {
      assertThat(today.doubleValue())
          .as(where)
          .isCloseTo(
              released.doubleValue(),
              within(bound + 1e-9 * Math.max(1, Math.abs(released.doubleValue()))));
    } else {
      assertThat(today).as(where).isEqualTo(released);
    }
  }
}
