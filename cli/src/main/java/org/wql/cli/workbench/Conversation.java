package org.wql.cli.workbench;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.Client;
import org.wql.cli.client.Imported;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.FailureException;
import org.wql.cli.figure.Figure;
import org.wql.cli.figure.Figures;
import org.wql.cli.figure.WordedTable;
import org.wql.cli.output.Format;
import org.wql.cli.output.Printer;
import org.wql.cli.report.Report;
import org.wql.cli.terminal.Environment;
import org.wql.engine.base.Limits;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;

/** Runs what one request of the page asks for, and sends the answers. */
final class Conversation {
  /**
   * A script, and the pictures to draw for those of its statements that they suit.
   *
   * @param heading of its section in a report
   * @param introduction the paragraphs below that heading
   * @param detail of maps; null for the usual level, and negative for the figures without a layout
   */
  record Script(
      String text,
      @Nullable String context,
      @Nullable String heading,
      @Nullable List<String> introduction,
      @Nullable Set<Figure.Kind> figures,
      @Nullable Integer detail) {
    Set<Figure.Kind> kinds() {
      return figures == null ? Set.of() : figures;
    }
  }

  /** The rows hold plain values, and the table the same in words. */
  record Answered(
      String statement,
      @Nullable String context,
      boolean writes,
      List<Map<String, Object>> rows,
      Map<String, Object> info,
      WordedTable table) {}

  /** The workflows are those whose imports are its sources; none stands for all. */
  record ReportOrder(String title, List<String> workflows, List<Script> sections) {}

  private final Client client;
  private final EventStream events;

  Conversation(Client client, EventStream events) {
    this.client = client;
    this.events = events;
  }

  private ScriptRunner runner(Script script) {
    return new ScriptRunner(
        client,
        Limits.DEFAULTS,
        Map.of(),
        script.context() == null ? Map.of() : Map.of("context", script.context()));
  }

  void run(Script script) {
    ScriptRunner runner = runner(script);
    Set<Integer> details =
        Set.of(Objects.requireNonNullElse(script.detail(), Figures.USUAL_DETAIL));
    runner.run(
        script.text(),
        false,
        listener(
            (part, answer) -> {
              events.send(
                  "answer",
                  new Answered(
                      part.text(),
                      part.context(),
                      part.writes(),
                      answer.rows().stream().limit(WordedTable.MOST_ROWS).toList(),
                      answer.info(),
                      WordedTable.of(answer)));
              new Figures(runner, client)
                  .of(part, answer, details).stream()
                      .filter(offer -> script.kinds().contains(offer.kind()))
                      .forEach(this::draw);
            },
            events::fail));
  }

  private void draw(Figures.Offer offer) {
    try {
      offer.figures().get().forEach(figure -> events.send("figure", figure));
    } catch (FailureException e) {
      events.send("omitted", Diagnostic.of(e));
    }
  }

  void report(ReportOrder order) {
    Report report =
        new Report(
            new Figures(new ScriptRunner(client, Limits.DEFAULTS, Map.of(), Map.of()), client),
            progress -> events.send("progress", progress));
    for (Script section : order.sections()) {
      String heading = Objects.toString(section.heading(), "");
      runner(section)
          .run(
              section.text(),
              false,
              listener(
                  (part, answer) ->
                      report.add(
                          heading,
                          Objects.requireNonNullElse(section.introduction(), List.of()),
                          part,
                          answer,
                          section.kinds()),
                  failure -> report.addFailure(heading, section.text(), failure)));
    }
    List<Imported> sources =
        ImportHistory.of(name -> order.workflows().isEmpty() || order.workflows().contains(name));
    events.send(
        "file", report.html(order.title(), sources, Map.of()).getBytes(StandardCharsets.UTF_8));
  }

  /** All rows, as the command line prints them. */
  void download(Script script, Format format) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    Printer printer =
        format.printer(
            new Environment(InputStream.nullInputStream(), silent, silent, Map.of(), Path.of("")),
            file);
    if (runner(script)
        .run(
            script.text(),
            false,
            listener((part, answer) -> printer.print(part.text(), answer), events::fail))) {
      printer.finish();
      events.send("file", file.toByteArray());
    }
  }

  private static ScriptRunner.Listener listener(
      BiConsumer<Part, Answer> answered, Consumer<FailureException> failed) {
    return new ScriptRunner.Listener() {
      @Override
      public void answered(Part statement, Answer answer) {
        answered.accept(statement, answer);
      }

      @Override
      public void failed(String statement, FailureException failure) {
        failed.accept(failure);
      }
    };
  }
}
