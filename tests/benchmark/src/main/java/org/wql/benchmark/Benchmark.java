package org.wql.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs each job in a new JVM every time, so that its first call is a first call. */
@Command(name = "tests/benchmark/run", mixinStandardHelpOptions = true)
public final class Benchmark implements Callable<Integer> {
  @Parameters(paramLabel = "ROW", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  List<Job> jobs = List.of(Job.values());

  @Option(
      names = "--log",
      paramLabel = "FILE",
      description = "bpic2012.xes.gz, with sepsis.xes.gz beside it.")
  @Nullable Path log;

  @Option(
      names = "--predict",
      paramLabel = "FILE",
      description = "Instead, scores RESUME on this gzipped XES log.")
  @Nullable Path predicted;

  @Option(names = "--runs", description = "How often each row is measured. Default: 3.")
  int runs = 3;

  @Option(
      names = "--write",
      paramLabel = "PAGE",
      description = "Keeps the table in this page up to date: docs/speed.md.")
  @Nullable Path page;

  /** Runs the rows in this JVM, and writes their comparisons to the file. */
  @Option(names = "--here", hidden = true)
  @Nullable Path results;

  private final ObjectMapper json = new ObjectMapper();
  private final ResultTable table = new ResultTable();

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Benchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    if (predicted != null) {
      System.out.println(Prediction.score(predicted));
      return 0;
    }
    if (results != null) {
      List<Comparison> found = new ArrayList<>();
      try {
        for (Job job : jobs) {
          job.run(log, comparison -> found.add(comparison.withoutAnswers()));
        }
      } finally {
        json.writeValue(results.toFile(), found);
      }
      return 0;
    }
    boolean complete = jobs.size() == Job.values().length;
    boolean failed = false;
    for (int run = 0; run < runs; run++) {
      for (Job job : jobs) {
        if (job.needsLog() && log == null) {
          System.err.println("The row " + job + " is left out. Give --log.");
          complete = false;
        } else if (!measure(job, run)) {
          System.err.println("The row " + job + " failed.");
          failed = true;
        }
        write(true);
      }
    }
    write(!complete || failed);
    table.lines().forEach(System.out::println);
    return failed ? 1 : 0;
  }

  private void write(boolean keepOthers) throws IOException {
    if (page != null) {
      table.writeInto(page, keepOthers);
    }
  }

  /** Returns whether the job ran to its end. */
  private boolean measure(Job job, int run) throws IOException, InterruptedException {
    Path file = Files.writeString(Files.createTempFile("wql-benchmark", ".json"), "[]");
    try {
      List<String> command = java(classPath(job == Job.YEN), Benchmark.class);
      command.add(1, "-D" + Comparison.REPEAT + "=" + (run > 0));
      command.addAll(List.of("--here=" + file, job.name()));
      if (log != null) {
        command.add("--log=" + log);
      }
      long began = System.nanoTime();
      int status = new ProcessBuilder(command).inheritIO().start().waitFor();
      System.err.printf("Run %d of %s took %.0f s.%n", run + 1, job, Timing.since(began));
      for (Comparison comparison : json.readValue(file.toFile(), Comparison[].class)) {
        System.err.println(table.add(comparison));
      }
      return status == 0;
    } finally {
      Files.delete(file);
    }
  }

  /** The command for a measured JVM. Small allocation buffers let it report small heap peaks. */
  static List<String> java(String classPath, Class<?> main) {
    return new ArrayList<>(
        List.of(
            javaProgram(),
            "-Xms2g",
            "-Xmx8g",
            "-Xmn512m",
            "-XX:+UseParallelGC",
            "-XX:TLABSize=128k",
            "-XX:-ResizeTLAB",
            "-Xss8m",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "-Dfile.encoding=UTF-8",
            "-Dslf4j.internal.verbosity=ERROR",
            "-Dwql.project=" + project(),
            "-cp",
            classPath,
            main.getName()));
  }

  static String javaProgram() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  static Path project() {
    return Path.of(System.getProperty("wql.project"));
  }

  /**
   * GDS starts with every database that finds it, and runs only on an old HPPC. n10s holds old
   * libraries, so it comes last.
   */
  private static String classPath(boolean withGds) {
    String first =
        withGds
            ? project().resolve("tests/benchmark/target/gds/hppc.jar") + File.pathSeparator
            : "";
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> withGds || !entry.contains("/org/neo4j/gds/"))
        .sorted(Comparator.comparing(entry -> entry.contains("neosemantics")))
        .collect(Collectors.joining(File.pathSeparator, first, ""));
  }
}
