package org.wql.benchmark;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.figure.Figure;
import org.wql.cli.figure.Figures;
import org.wql.cli.report.Report;
import org.wql.engine.base.Limits;
import org.wql.engine.base.SourcePosition;
import org.wql.translator.Part;

/** What {@code --report} adds to an estimate on a log, beside that log's import. */
final class LogReport {
  private LogReport() {}

  static void compare(Path log, Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded()) {
      Client client = database.client();
      // A new name each time, since importing the same log again would store nothing.
      AtomicInteger imports = new AtomicInteger();
      client.importFile(log, Map.of("workflow", "log"));
      Interleaved<String, ?> both =
          Interleaved.of(
              () -> page(client),
              () -> client.importFile(log, Map.of("workflow", "log" + imports.incrementAndGet())));
      Timing<String> ours = both.ours();
      if (!ours.answer().contains("How long cases take")
          || ours.answer().contains("A picture is left out")) {
        throw new IllegalStateException("The report lacks a picture");
      }
      report.accept(
          both.comparison(
              "`--report` on an estimate for the same log, with its maps and distribution",
              "its import alone",
              1 / 3.0,
              ""));
    }
  }

  private static String page(Client client) {
    ScriptRunner runner = new ScriptRunner(client, Limits.DEFAULTS, Map.of(), Map.of());
    Part statement = new Part("ESTIMATE time OF log", new SourcePosition(1, 1), null, false);
    Report report = new Report(new Figures(runner, client), progress -> {});
    report.add(
        "",
        List.of(),
        statement,
        runner.ask(statement, Map.of()),
        EnumSet.allOf(Figure.Kind.class));
    return report.html("", List.of(), Map.of());
  }
}
