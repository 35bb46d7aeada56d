package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.wql.cli.Main;
import org.wql.cli.terminal.Environment;

/** Runs programs as a user does, in processes of their own. */
final class Launch {
  static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();
  static final String EXAMPLE = PROJECT.resolve("examples/chest-pain.ttl").toString();
  static final Duration PATIENCE = Duration.ofMinutes(3);

  record Outcome(int exitCode, String out, String err) {}

  private Launch() {}

  /** The checkout's {@code ./wql}, as this build has packaged it. */
  static ProcessBuilder wql(String... arguments) {
    assumePackaged();
    ProcessBuilder process = new ProcessBuilder(PROJECT.resolve("wql").toString());
    process.command().addAll(List.of(arguments));
    process
        .environment()
        .putAll(
            Map.of(
                "WQL_BUILD",
                "off",
                "WQL_CACHE",
                "off",
                "WQL_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1"));
    process.environment().remove("WQL_PASSWORD");
    return process;
  }

  static void assumePackaged() {
    assumeTrue(
        Files.exists(PROJECT.resolve("cli/target/lib/wql-cli.jar")),
        "Run ./mvnw verify, which packages the command first");
  }

  /** The same command without a process of its own, which is much quicker. */
  static Outcome inThisJvm(Map<String, String> variables, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Environment environment =
        new Environment(
            InputStream.nullInputStream(),
            new PrintWriter(out),
            new PrintWriter(err),
            variables,
            PROJECT);
    return new Outcome(Main.run(environment, arguments), out.toString(), err.toString());
  }

  static Outcome run(ProcessBuilder builder) throws IOException, InterruptedException {
    Path out = Files.createTempFile("wql", ".out");
    Path err = Files.createTempFile("wql", ".err");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("%s ends", builder.command())
          .isTrue();
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }
}
