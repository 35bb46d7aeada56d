package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.wql.cli.Main;
import org.wql.cli.client.Client;
import org.wql.cli.database.LocalDatabase;
import org.wql.cli.database.Neo4jHome;

/** The command line with logs that outgrow a transaction, and killed in the middle of them. */
@EnabledIfSystemProperty(named = "wql.long", matches = "true")
class LargeImportTest {
  private static final int CASES = Integer.getInteger("wql.cases", 1_000_000);
  private static final int KILLS = Integer.getInteger("wql.kills", 12);
  private static final int KILLED_CASES = 60_000;
  private static final String DELETE = "DELETE WORKFLOW log";

  @TempDir Path folder;

  @Test
  void aMillionCasesAreImportedAndDeletedInTwoGigabytes() throws Exception {
    double mean = write(CASES, 10);
    succeed(start("2g", "import", log()));
    succeed(start("2g", "run", "--format", "csv", "ESTIMATE time OF log; " + DELETE));
    List<String> lines = Files.readAllLines(folder.resolve("out"));
    assertThat(Double.parseDouble(lines.get(1))).isCloseTo(mean, withinPercentage(1e-7));
    assertThat(lines.get(lines.size() - 1)).endsWith("," + CASES);
    try (Client client = open()) {
      assertThat(count(client, "(n)")).isZero();
    }
  }

  /** Each round replaces every case by a longer one, or deletes them all, and is killed. */
  @Test
  void aKilledImportOrDeletionIsWholeOrAbsent() throws Exception {
    Random random = new Random(1);
    double stored = 0;
    for (int round = 0; round < KILLS; round++) {
      boolean deletes = stored > 0 && round % 3 == 2;
      double next = deletes ? 0 : write(KILLED_CASES, 2 + round);
      Process process = deletes ? start("512m", "run", DELETE) : start("512m", "import", log());
      if (round == 0) {
        succeed(process);
      } else {
        awaitCommits(process, 1 + random.nextInt(deletes ? 2_000_000 : 30_000_000));
        process.destroyForcibly().waitFor();
      }
      stored = check(stored, next);
    }
  }

  /** Waits until the transaction log has grown by this many bytes. */
  private void awaitCommits(Process process, long bytes) throws Exception {
    long least = Long.MAX_VALUE;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      File[] logs = folder.resolve("db/data/transactions/neo4j").toFile().listFiles();
      long size = Arrays.stream(Objects.requireNonNull(logs)).mapToLong(File::length).sum();
      least = Math.min(least, size);
      if (size - least >= bytes) {
        return;
      }
    }
  }

  /** Returns the mean time of what is stored, which is one of these two; 0 if nothing is. */
  private double check(double before, double after) {
    try (Client client = open()) {
      long listed = count(client, "(n:Record)-[:OF]->(:Workflow)");
      long all = count(client, "(n:Record)");
      assertThat(listed).isIn(0L, (long) KILLED_CASES);
      double mean = listed == 0 ? 0 : time(client, "MEASURE");
      assertThat(Math.min(Math.abs(mean - before), Math.abs(mean - after))).isLessThan(1e-6);
      if (listed > 0) {
        assertThat(time(client, "ESTIMATE")).isCloseTo(mean, withinPercentage(1e-7));
      }
      client.setUp();
      assertThat(count(client, "(n:Record|WqlUnlisted)")).isEqualTo(listed);
      System.out.printf("Killed with %d records listed and %d unlisted%n", listed, all - listed);
      return mean;
    }
  }

  private static double time(Client client, String verb) {
    String query = "CALL wql.query($verb + ' time OF log') YIELD row RETURN row.time AS time";
    return (Double)
        Objects.requireNonNull(client.read(query, Map.of("verb", verb)).get(0).get("time"));
  }

  private static long count(Client client, String pattern) {
    String query = "MATCH " + pattern + " RETURN count(n) AS n";
    return (Long) Objects.requireNonNull(client.read(query, Map.of()).get(0).get("n"));
  }

  private Client open() {
    return new Client(LocalDatabase.open(Neo4jHome.kept(folder.resolve("db")), Map.of()));
  }

  private String log() {
    return folder.resolve("log.csv").toString();
  }

  private Process start(String heap, String command, String... arguments) throws IOException {
    ProcessBuilder process =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx" + heap,
            "-XX:+UseParallelGC",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            command,
            "--db",
            folder.resolve("db").toString());
    process.command().addAll(List.of(arguments));
    return process
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile())
        .start();
  }

  private void succeed(Process process) throws Exception {
    try {
      assertThat(process.waitFor(30, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(folder.resolve("err"))).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  /** Writes every case's first event, then every second, and so on. Returns the mean duration. */
  private double write(int cases, int events) throws IOException {
    Random random = new Random(events);
    long[] elapsed = new long[cases];
    try (Writer out = Files.newBufferedWriter(Path.of(log()))) {
      out.write("case,activity,timestamp,resource,amount\n");
      for (int event = 0; event < events; event++) {
        for (int id = 0; id < cases; id++) {
          elapsed[id] += event == 0 ? 0 : random.nextInt(8192);
          Instant time = Instant.ofEpochSecond(1_700_000_000L + 30L * id + elapsed[id]);
          int activity = event == 0 ? 0 : random.nextInt(16);
          out.write("c" + id + ",A" + activity + "," + time + ",R" + random.nextInt(64));
          out.write("," + id % 977 + "\n");
        }
      }
    }
    return Arrays.stream(elapsed).average().orElseThrow();
  }
}
