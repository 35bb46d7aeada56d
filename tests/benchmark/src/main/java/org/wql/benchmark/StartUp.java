package org.wql.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.cli.database.Neo4jHome;

/** The whole process of {@code ./wql run}, beside a program that only starts Neo4j. */
final class StartUp {
  private static final int ROUNDS = 3;

  private StartUp() {}

  static Path example() {
    return Benchmark.project().resolve("examples/chest-pain.ttl");
  }

  /** Of the example, by hand: the lab always outlasts the bedside, and a quarter is observed. */
  static double expectedTime() {
    double workUpAndReview = 50 / 0.9 + 15;
    return 60 * (8 + 1.25 * workUpAndReview + 0.25 * 180 + 0.8 * 10 + 0.2 * 40);
  }

  static void compare(Consumer<Comparison> report) throws Exception {
    try (Neo4jHome cache = Neo4jHome.createTemporary()) {
      ProcessBuilder wql =
          new ProcessBuilder(
              Benchmark.project().resolve("wql").toString(),
              "run",
              "--format",
              "json",
              "--import",
              example().toString(),
              "ESTIMATE time, cost OF \"chest pain\"");
      wql.environment()
          .putAll(Map.of("WQL_BUILD", "off", "WQL_CACHE", cache.directory().toString()));
      ProcessBuilder neo4j =
          new ProcessBuilder(
              Benchmark.javaProgram(), "-cp", neo4jAlone(), DefaultNeo4j.class.getName());

      Timing<String> first = Program.run(wql);
      Comparison.requireSame(
          "Time",
          new ObjectMapper().readTree(first.answer()).at("/rows/0/time").asDouble(),
          expectedTime(),
          1e-9);
      List<Timing<String>> ours = new ArrayList<>();
      List<Timing<String>> peers = new ArrayList<>();
      for (int round = 0; round < ROUNDS; round++) {
        ours.add(Program.run(wql));
        peers.add(Program.run(neo4j));
      }
      Timing<String> later = median(ours);
      report.accept(
          new Comparison(
              "`./wql run` on the example, whole process",
              new Timing<>(later.answer(), first.seconds(), later.seconds(), later.bytes()),
              "a default embedded Neo4j, one statement",
              median(peers),
              1 / 0.6,
              ""));
    }
  }

  private static Timing<String> median(List<Timing<String>> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(Timing::seconds))
        .toList()
        .get(runs.size() / 2);
  }

  /** This class and the command's libraries, without WQL and n10s. */
  private static String neo4jAlone() throws IOException {
    Path classes = Benchmark.project().resolve("tests/benchmark/target/classes");
    try (Stream<Path> jars = Files.list(Benchmark.project().resolve("cli/target/lib"))) {
      return Stream.concat(
              Stream.of(classes),
              jars.filter(jar -> !jar.toString().matches(".*/(wql-|neosemantics)[^/]*")).sorted())
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }
}
