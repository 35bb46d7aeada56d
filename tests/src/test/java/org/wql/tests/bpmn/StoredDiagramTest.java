package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.tests.store.Harness;

/** Diagrams on their way through the database and out again. */
@ExtendWith(Harness.Shared.class)
class StoredDiagramTest {
  private final Desk desk;

  StoredDiagramTest(Harness harness) {
    desk = new Desk(harness);
  }

  @ParameterizedTest
  @ValueSource(strings = {"day-surgery", "going-home"})
  void givesTheSameAnswersAfterExportAndImport(String name) {
    String parameters = name.equals("day-surgery") ? Desk.example("bpmn/" + name + ".json") : null;
    desk.load(
        name + ".bpmn",
        Desk.example("bpmn/" + name + ".bpmn"),
        parameters == null ? Map.of() : Map.of("parameters", parameters));
    String script =
        "DESCRIBE \"%1$s\"; ESTIMATE state, visits, time, cost OF \"%1$s\" OPTIONS { method = simulation, samples = 500 }"
            .formatted(name);
    List<String> before = desk.ask(script).lines();

    desk.reimport(name);

    assertThat(desk.ask(script).lines()).hasSizeGreaterThan(20).isEqualTo(before);
  }
}
