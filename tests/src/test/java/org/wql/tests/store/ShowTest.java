package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neo4j.driver.Record;

@ExtendWith(Harness.Shared.class)
class ShowTest {
  private final Harness server;

  ShowTest(Harness server) {
    this.server = server;
    server.load(Samples.WARD);
  }

  private List<Record> show(String script) {
    return server.cypher("CALL wql.show($script)", Map.of("script", script));
  }

  @Test
  void writesEachAnswerWithItsUnitsInTheOrderOfItsColumns() {
    List<Record> shown = show("ESTIMATE time, reach, cost OF ward; ESTIMATE path OF ward LIMIT 1");
    assertThat(shown).hasSize(2);
    assertThat(shown.get(0).get("text").asString())
        .isEqualTo(
            """
              time  reach  cost
        ----------  -----  ----
        2 min 40 s   100%    20
        (method exact)""");
    assertThat(shown.get(0).get("graph").asList()).isEmpty();
    assertThat(shown.get(1).get("graph").asList()).isNotEmpty();
  }

  @Test
  void warnsAlsoWhenThereIsNoRow() {
    assertThat(show("FIND @a IN ward MATCH @a // Labb").get(0).get("text").asString())
        .contains("(no rows)", "Warning:", "Labb");
  }
}
