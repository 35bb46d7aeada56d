package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilder;
import org.wql.procedures.WqlSettings;

/** A server without n10s or an import directory, and with limits of its own. */
class BareDatabaseTest {
  @Test
  void saysWhatIsMissingAndObeysItsSettings(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("log.csv"), Samples.log(1, 2));
    Neo4jBuilder builder =
        Harness.builder()
            .withConfig(WqlSettings.LOG_SIZE, 100_000L)
            .withConfig(WqlSettings.SCRIPT_LENGTH, 100L)
            .withConfig(WqlSettings.CACHE_SIZE, 0L);
    try (Neo4j neo4j = builder.build();
        Bolt bare = new Bolt(neo4j.boltURI())) {
      assertThat(bare.query("SHOW WORKFLOWS")).isEmpty();
      assertThat(bare.cypher("CALL wql.setup()")).hasSize(3);

      assertThatThrownBy(() -> bare.load(Samples.WARD))
          .hasMessageStartingWith("[WQL-SETUP]")
          .hasMessageContaining("Neosemantics", "plugins folder");
      assertThatThrownBy(() -> bare.fetch(file.toUri().toString()))
          .hasMessageStartingWith("[WQL-ACCESS] This server has no import directory");
      assertThatThrownBy(() -> bare.load(Samples.log(1000, 10)))
          .hasMessageStartingWith("[WQL-LIMIT]")
          .hasMessageContaining("dbms.wql.limits.log_size");
      assertThatThrownBy(() -> bare.query("SHOW WORKFLOWS;".repeat(10)))
          .hasMessageStartingWith("[WQL-LIMIT]");
      bare.load(Samples.log(1, 2));
      assertThat(bare.number("MEASURE time OF log")).isEqualTo(60);
    }
  }
}
