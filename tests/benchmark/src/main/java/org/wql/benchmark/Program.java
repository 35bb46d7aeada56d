package org.wql.benchmark;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.wql.cli.database.Neo4jHome;

/** Times other processes. Their memory is read from Linux's {@code /proc}. */
final class Program {
  private static final long POLL_MILLIS = 20;

  private Program() {}

  /** The answer is what the process printed. */
  static Timing<String> run(ProcessBuilder builder) throws IOException, InterruptedException {
    try (Neo4jHome scratch = Neo4jHome.createTemporary()) {
      Path out = scratch.directory().resolve("out");
      Path err = scratch.directory().resolve("err");
      long start = System.nanoTime();
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      long peak = 0;
      while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakResident(process));
      }
      double seconds = Timing.since(start);
      if (process.exitValue() != 0) {
        throw new IOException(builder.command().get(0) + " failed: " + Files.readString(err));
      }
      return new Timing<>(Files.readString(out), seconds, seconds, peak);
    }
  }

  /** Runs a bundled script on a model. It prints its own time first, and then its answer. */
  static Timing<double[]> script(String interpreter, String name, Sketch model, String... more)
      throws IOException, InterruptedException {
    try (Neo4jHome scratch = Neo4jHome.createTemporary();
        InputStream text = Objects.requireNonNull(Program.class.getResourceAsStream(name))) {
      Path folder = scratch.directory();
      Files.copy(text, folder.resolve(name));
      Files.write(folder.resolve("states"), model.stateTable());
      Files.write(folder.resolve("transitions"), model.transitionTable());
      ProcessBuilder builder = new ProcessBuilder(interpreter, name, "states", "transitions");
      builder.command().addAll(List.of(more));
      Timing<String> ran = run(builder.directory(folder.toFile()));
      double[] numbers =
          Arrays.stream(ran.answer().strip().split("\\s+"))
              .mapToDouble(Double::parseDouble)
              .toArray();
      return new Timing<>(
          Arrays.copyOfRange(numbers, 1, numbers.length), numbers[0], numbers[0], ran.bytes());
    }
  }

  private static long peakResident(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
