package org.wql.benchmark;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.wql.cli.database.Neo4jHome;

/** DISCOVER on a stored log, beside the import of that log. */
final class LogDiscovery {

  private LogDiscovery() {}

  static void compare(Path log, Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded();
        Neo4jHome scratch = Neo4jHome.createTemporary()) {
      AtomicInteger imports = new AtomicInteger();
      Function<Path, String> store =
          file -> {
            String name = "log" + imports.incrementAndGet();
            database.client().importFile(file, Map.of("workflow", name));
            return name;
          };
      String stored = store.apply(log);
      double measured = Embedded.number(database.wql("MEASURE time OF " + stored).get(0), "time");
      Interleaved<Double, String> both =
          Interleaved.of(() -> discover(database, stored), () -> store.apply(log));
      Comparison.requireSame("Mean time", both.ours().answer(), measured, 0.1);
      String growth =
          Comparison.growth(
              () -> {
                String large =
                    store.apply(
                        LogImport.tenfold(log, scratch.directory().resolve("tenfold.xes.gz")));
                Timing<Double> grown = Timing.once(() -> discover(database, large));
                Comparison.requireSame("Mean time of the copies", grown.answer(), measured, 0.1);
                return Comparison.growth(both.ours(), grown);
              });
      report.accept(both.comparison("DISCOVER on that log", "WQL's import of it", 0.2, growth));
    }
  }

  /** The mean time of the model. */
  private static double discover(Embedded database, String log) {
    return Embedded.number(
        database
            .cypher(
                "CALL wql.run('DISCOVER twin FROM $log', {log: $log}) YIELD row RETURN row.mean AS mean",
                Map.of("log", log))
            .get(0),
        "mean");
  }
}
