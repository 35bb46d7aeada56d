package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command runs on a small disk in memory, which only its own process sees. */
class FullDiskTest {
  @TempDir Path disk;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"size=600k | No space left on device", "ro | Read-only file system"})
  void endsWithOneLine(String mountOptions, String reason)
      throws IOException, InterruptedException {
    assumeTrue(
        Launch.run(mounted(mountOptions, new ProcessBuilder("true"))).exitCode() == 0,
        "This system lets a process mount a disk of its own");

    Launch.Outcome outcome =
        Launch.run(
            mounted(mountOptions, Launch.wql("run", "--db", disk.toString(), "CREATE WORKFLOW w")));

    assertThat(outcome.err())
        .startsWith("Cannot write to the database")
        .contains(reason)
        .hasLineCount(1);
    assertThat(outcome.exitCode()).isEqualTo(3);
  }

  private ProcessBuilder mounted(String options, ProcessBuilder command) {
    command
        .command()
        .addAll(
            0,
            List.of(
                "env",
                "unshare",
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o \"$0\" tmpfs \"$1\" && shift && exec \"$@\"",
                options,
                disk.toString()));
    command.environment().put("LC_ALL", "C.UTF-8");
    return command;
  }
}
