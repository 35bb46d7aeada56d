package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Spark example in local mode. Its first run downloads Spark. */
@EnabledIfSystemProperty(named = "wql.long", matches = "true")
@ExtendWith(Harness.Shared.class)
class SparkTest {
  private static final Path EXAMPLE = Samples.ROOT.resolve("examples/spark");
  private static final Path JARS = EXAMPLE.resolve("target/dependency");

  @TempDir Path folder;

  @Test
  void partitionsOfParquetGiveTheAnswersOfTheFile(Harness server) throws Exception {
    if (!Files.exists(JARS)) {
      String maven =
          System.getenv().getOrDefault("WQL_MVN", Samples.ROOT.resolve("mvnw").toString());
      run(List.of(maven, "-B", "-q", "-f", EXAMPLE.resolve("pom.xml").toString()));
    }
    Path csv = Samples.ROOT.resolve("examples/logs/day-surgery.csv");
    String parquet = folder.resolve("log.parquet").toString();
    spark(Path.of("src/test/spark/CsvToParquet.java").toAbsolutePath(), csv.toString(), parquet);
    spark(EXAMPLE.resolve("ParquetImport.java"), parquet, server.address().toString());

    server.load(Files.readString(csv), Map.of("workflow", "file", "costs", "Cost"));
    for (String question :
        List.of(
            "MEASURE record, time, Cost, Age, Specialty OF %s GROUP BY record",
            "MEASURE cases, compact(path) OF %s", "ESTIMATE time OF %s FROM Surgery")) {
      assertThat(server.query(question.formatted("surgery")))
          .isNotEmpty()
          .isEqualTo(server.query(question.formatted("file")));
    }
  }

  private void spark(Path program, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-Duser.timezone=UTC",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/sun.util.calendar=ALL-UNNAMED",
                "-Dspark.master=local[4]",
                "-Dspark.ui.enabled=false",
                "-cp",
                JARS + File.separator + "*",
                program.toString()));
    command.addAll(List.of(arguments));
    run(command);
  }

  private void run(List<String> command) throws Exception {
    Path output = folder.resolve("output.log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(Samples.ROOT.toFile());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().remove("WQL_PASSWORD");
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("%s ends", command).isTrue();
      assertThat(process.exitValue())
          .as(Files.readString(output).replaceAll("(?m)^(\\S+ \\S+ INFO|\\tat) .*\\n", ""))
          .isZero();
    } finally {
      process.destroyForcibly();
    }
  }
}
