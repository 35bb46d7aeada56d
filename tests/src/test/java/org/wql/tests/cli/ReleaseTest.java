package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseTest {
  @Test
  void theArchiveRunsTheExampleFromAnotherFolder(@TempDir Path directory)
      throws IOException, InterruptedException {
    Launch.assumePackaged();
    Path unpacked = Files.createDirectory(directory.resolve("my programs"));
    Path elsewhere = Files.createDirectory(directory.resolve("elsewhere"));
    assertThat(
            Launch.run(
                    new ProcessBuilder(
                        "tar",
                        "-xzf",
                        only(Launch.PROJECT.resolve("cli/target"), ".tar.gz").toString(),
                        "-C",
                        unpacked.toString()))
                .exitCode())
        .isZero();
    Path home = only(unpacked, "");
    Path link = Files.createSymbolicLink(elsewhere.resolve("wql"), home.resolve("bin/wql"));

    ProcessBuilder wql =
        new ProcessBuilder(
            link.toString(),
            "run",
            "--import",
            home.resolve("examples/chest-pain.ttl").toString(),
            "ESTIMATE time, cost OF \"chest pain\"");
    wql.directory(elsewhere.toFile()).environment().keySet().retainAll(Set.of("PATH", "JAVA_HOME"));
    wql.environment().put("HOME", directory.toString());
    Path scratch = Files.createDirectory(directory.resolve("scratch"));
    wql.environment().put("WQL_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + scratch);
    Launch.Outcome outcome = Launch.run(wql);

    assertThat(outcome.out()).as(outcome.err()).contains("2 h 37 min");
    assertThat(outcome.exitCode()).isZero();
    assertThat(scratch).isEmptyDirectory();
    assertThat(only(directory.resolve(".cache/wql"), "").resolve("classes.jsa")).isNotEmptyFile();
    assertThat(only(home.resolve("plugins"), ".jar")).isNotEmptyFile();
  }

  private static Path only(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> found = files.filter(file -> file.toString().endsWith(ending)).toList();
      assertThat(found).hasSize(1);
      return found.get(0);
    }
  }
}
