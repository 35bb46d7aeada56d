package org.wql.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedLogTest {
  @Test
  void aSimulatedLogImportsAgainWithItsTimesAndCosts(@TempDir Path directory) throws IOException {
    Workspace workspace = new Workspace(directory);
    String log =
        workspace
            .wql(
                "run",
                "--format",
                "csv",
                "--import",
                "examples/chest-pain.ttl",
                """
                SIMULATE 3 CASES OF "chest pain" WHERE { ARRIVALS = EVERY 1 min  TIMEZONE "Europe/Berlin"
                  RESOURCE Nurse = 1  RESOURCE Nurse COSTS 60 PER h  Triage NEEDS Nurse  cost(Triage) = 2 }
                """)
            .out();
    workspace.write("run.csv", log);

    String measured =
        workspace
            .wql(
                "run",
                "--format",
                "csv",
                "--import",
                "run.csv",
                "--set",
                "costs=cost",
                "MEASURE cases, time, cost OF run TO Triage")
            .out();

    assertThat(measured.lines()).containsExactly("cases,time,cost", "3,480,10");
  }
}
