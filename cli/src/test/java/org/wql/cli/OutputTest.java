package org.wql.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wql.cli.Workspace.Outcome;
import org.wql.cli.terminal.CheckedOutput;
import org.wql.cli.terminal.Environment;

/** Where a command's results go, and what happens when they cannot. */
class OutputTest {
  private static final String EXAMPLE = "examples/chest-pain.ttl";

  @TempDir Path directory;
  private Workspace workspace;

  @BeforeEach
  void createWorkspace() throws IOException {
    workspace = new Workspace(directory);
  }

  @Test
  void aFailedWriteStopsTheScript() {
    assertThat(
            toFullDisk(
                "run",
                "--db",
                "db",
                "--keep-going",
                "CREATE WORKFLOW first; CREATE WORKFLOW second"))
        .isEqualTo("1 Cannot write to standard output: No space left on device.");

    assertThat(toFullDisk("--help")).startsWith("1 Cannot write").hasLineCount(1);
    assertThat(toFullDisk("completion")).startsWith("1 Cannot write").hasLineCount(1);

    assertThat(workspace.wql("run", "--db", "db", "--output", "left.csv", "SHOW WORKFLOWS").both())
        .isEmpty();
    assertThat(directory.resolve("left.csv"))
        .content()
        .startsWith("workflow,uri")
        .contains("first")
        .doesNotContain("second");
  }

  @Test
  void aLongAnswerIsWrittenInPartsThatMakeOneWhole() throws IOException {
    Outcome outcome =
        workspace.wql(
            "run",
            "--import",
            EXAMPLE,
            "--output",
            "log.csv",
            """
        SIMULATE 1500 CASES OF "chest pain" STARTING "2026-01-05T08:00"; ESTIMATE time OF "chest pain" TO Triage""");

    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    List<String> csv = Files.readAllLines(directory.resolve("log.csv"));
    assertThat(csv).hasSizeGreaterThan(10_000).endsWith("", "time", "480");
    assertThat(Set.copyOf(csv)).hasSameSizeAs(csv);
    assertThat(csv)
        .filteredOn(line -> line.contains(",Triage,"))
        .hasSize(1500)
        .first()
        .asString()
        .contains(",2026-01-05T08:00:00Z,");
  }

  /** The exit code and the message. */
  private String toFullDisk(String... arguments) {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    StringWriter err = new StringWriter();
    Environment environment =
        new Environment(
            InputStream.nullInputStream(),
            CheckedOutput.standard(full),
            new PrintWriter(err),
            Map.of(),
            directory);
    return Main.run(environment, arguments) + " " + err.toString().strip();
  }

  @Test
  void anUnknownExtensionGivesTurtleWithAWarning() {
    Outcome outcome =
        workspace.wql("export", "--import", EXAMPLE, "--output", "model.pdf", "chest pain");
    assertThat(outcome.err()).contains("Warning: The name \"model.pdf\" tells no format");
    assertThat(directory.resolve("model.pdf")).content().startsWith("@prefix");
    assertThat(outcome.exitCode()).isZero();
  }
}
