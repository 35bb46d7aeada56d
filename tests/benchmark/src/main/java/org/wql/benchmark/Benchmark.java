package org.wql.benchmark;

import java.io.File;
import java.io.IOException;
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

/** Runs each job in a JVM of its own, so that its first call is a first call. */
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

  @Option(names = "--here", hidden = true)
  boolean here;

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
    if (here) {
      for (Job job : jobs) {
        job.run(log, comparison -> System.out.println(comparison.markdown()));
      }
      return 0;
    }
    System.out.println(Comparison.HEADING);
    int failures = 0;
    for (Job job : jobs) {
      if ((job == Job.IMPORT || job == Job.DISCOVER || job == Job.WORKBENCH) && log == null) {
        System.err.println("The row " + job + " is left out. Give --log.");
      } else if (fork(job) != 0) {
        System.err.println("The row " + job + " failed.");
        failures++;
      }
    }
    return failures == 0 ? 0 : 1;
  }

  private int fork(Job job) throws IOException, InterruptedException {
    List<String> command = java(classPath(job == Job.YEN), Benchmark.class);
    command.addAll(List.of("--here", job.name()));
    if (log != null) {
      command.add("--log=" + log);
    }
    return new ProcessBuilder(command).inheritIO().start().waitFor();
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

  /** GDS starts with every database that finds it. n10s holds old libraries, so it comes last. */
  private static String classPath(boolean withGds) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> withGds || !entry.contains("/org/neo4j/gds/"))
        .sorted(Comparator.comparing(entry -> entry.contains("neosemantics")))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
