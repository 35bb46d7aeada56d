package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

@EnabledIfSystemProperty(named = "wql.long", matches = "true")
class LargeLogTest {
  private static final int CASES = 130_000;
  private static final int EVENTS = 20;

  @Test
  void millionsOfEventsImportWithTwoGigabytesAndAnEstimateDoesNotReadThem() throws IOException {
    try (PluginServer server = PluginServer.start("2g")) {
      double mean = write(server.importDirectory().resolve("large.csv"));
      Bolt bolt = server.bolt();

      assertThat(bolt.fetch("file:///large.csv").get(0).get("counts").get("events").asInt())
          .isEqualTo(CASES * EVENTS);

      assertThat(bolt.number("MEASURE time OF large")).isCloseTo(mean, withinPercentage(1e-7));
      bolt.cypher("MATCH (r:Wql:Record {name: '0'}) SET r.facts = 'unreadable'");
      assertThatThrownBy(() -> bolt.number("MEASURE time OF large"))
          .hasMessageContaining("damaged");
      assertThat(bolt.number("ESTIMATE time OF large")).isCloseTo(mean, withinPercentage(1e-7));
    }
  }

  /** Returns the mean duration of a case. */
  private static double write(Path file) throws IOException {
    Random random = new Random(1);
    double total = 0;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("case,activity,timestamp,amount,clerk\n");
      for (int id = 0; id < CASES; id++) {
        long second = 0;
        for (int event = 0; event < EVENTS; event++) {
          second += event == 0 ? 0 : random.nextInt(10_000);
          Instant time = Instant.ofEpochSecond(1_700_000_000L + 60L * id + second);
          out.write(
              id
                  + ",Activity "
                  + random.nextInt(24)
                  + ","
                  + time
                  + ","
                  + id % 977
                  + ",C"
                  + id % 61
                  + "\n");
        }
        total += second;
      }
    }
    return total / CASES;
  }
}
