package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.wql.engine.base.WqlException;
import org.wql.engine.result.Result;

/**
 * Runs the files in {@code scripts/}, each in a session of its own. Empty lines separate the steps.
 * A step is a script, and then what its last statement gives: {@code |} starts a row, {@code ~} a
 * part of a warning, {@code !} a part of the error, and {@code .} stands for no rows.
 */
class ScriptsTest {
  @TestFactory
  List<DynamicContainer> scripts() throws IOException {
    List<DynamicContainer> all = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/test/scripts"))) {
      for (Path file : files.sorted().toList()) {
        Session session = new Session();
        all.add(
            DynamicContainer.dynamicContainer(
                file.getFileName().toString(),
                Pattern.compile("\n\n+")
                    .splitAsStream(Files.readString(file))
                    .map(
                        step ->
                            DynamicTest.dynamicTest(
                                step.lines().findFirst().orElseThrow(),
                                () -> check(session, step)))));
      }
    }
    assertThat(all).isNotEmpty();
    return all;
  }

  private static void check(Session session, String step) {
    String script =
        step.lines()
            .filter(line -> !line.matches("[|~!] .*|\\."))
            .collect(Collectors.joining("\n"));
    if (!marked(step, "! ").isEmpty()) {
      String before = session.content();
      assertThatThrownBy(() -> session.lines(script))
          .isInstanceOf(WqlException.class)
          .hasMessageContainingAll(marked(step, "! ").toArray(String[]::new));
      assertThat(session.content()).as("what is stored after a failure").isEqualTo(before);
      return;
    }
    Result result = session.run(script);
    List<String> rows = Session.lines(result);
    if (!marked(step, "| ").isEmpty() || step.lines().anyMatch("."::equals)) {
      assertThat(rows).containsExactlyElementsOf(marked(step, "| "));
    }
    List<?> warnings = (List<?>) result.info().get().get("warnings");
    assertThat(warnings).hasSameSizeAs(marked(step, "~ "));
    marked(step, "~ ").forEach(part -> assertThat(warnings.toString()).contains(part));
  }

  private static List<String> marked(String step, String mark) {
    return step.lines()
        .filter(line -> line.startsWith(mark))
        .map(line -> line.substring(mark.length()))
        .toList();
  }
}
