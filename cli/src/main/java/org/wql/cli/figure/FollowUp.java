package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.cli.client.ScriptRunner;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.model.Measure;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;
import org.wql.translator.QuestionText;
import org.wql.translator.Translator;

/** Asks for other columns of the runs that a statement is about, and remembers what it asked. */
final class FollowUp {
  private final ScriptRunner runner;
  private final Part original;
  private final QuestionText question;
  private final List<String> statements = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  FollowUp(ScriptRunner runner, Part original, QuestionText question) {
    this.runner = runner;
    this.original = original;
    this.question = question;
  }

  /** Under COMPARE, the rows also have the column {@code scenario}. */
  Answer ask(String columns, Map<String, Object> options) {
    Answer answer = run(question, columns, options);
    // A figure's caption says how exact it is, and its reader knows no column of a further query.
    answer.shownWarnings().stream()
        .filter(warning -> !warning.contains("This answer is simulated."))
        .forEach(warning -> warnings.add(warning.replaceAll("of p\\d+\\b", "of some percentiles")));
    return answer;
  }

  /**
   * Without the load. Its warnings, that queues are left out, do not bear on a figure that has
   * them.
   */
  Answer askAlone(String columns) {
    return run(question.withoutLoad(), columns, Map.of());
  }

  private Answer run(QuestionText asked, String columns, Map<String, Object> options) {
    String text = asked.withColumns(asked.compares() ? "scenario, " + columns : columns);
    statements.add(text);
    return runner.ask(new Part(text, new SourcePosition(1, 1), original.context(), false), options);
  }

  boolean isUnderLoad() {
    return question.isUnderLoad();
  }

  boolean isMeasured() {
    return question.verb().equals("MEASURE");
  }

  Figure figure(Figure.Kind kind, String title, String caption, Object data) {
    return new Figure(kind, title, caption, data, List.copyOf(statements), List.copyOf(warnings));
  }

  /** A measure as a column of WQL. A cost is always in quotes, so that it may have any name. */
  static String column(Measure measure) {
    return measure.isTime() ? "time" : Translator.quoted(measure.name());
  }
}
