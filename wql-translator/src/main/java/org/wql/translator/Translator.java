package org.wql.translator;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.GuardParser;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.plan.Statement;
import org.wql.translator.grammar.WqlParser.ContextContext;
import org.wql.translator.grammar.WqlParser.DiscoverContext;
import org.wql.translator.grammar.WqlParser.EditRecordContext;
import org.wql.translator.grammar.WqlParser.EditWorkflowContext;
import org.wql.translator.grammar.WqlParser.StatementContext;

/** Turns WQL into plans. Immutable, so that threads may share one. */
public final class Translator {
  private final Limits limits;

  public Translator(Limits limits) {
    this.limits = limits;
  }

  /**
   * Translates a whole script, or throws for the first statement that is wrong.
   *
   * @param context the CONTEXT that holds at its start
   */
  public Script translate(String text, Map<String, ?> parameters, @Nullable String context) {
    StatementBuilder builder = new StatementBuilder(new Terms(parameters, context, limits));
    List<Statement> statements = new ArrayList<>();
    try {
      for (ScriptScanner scanner = scanner(text); scanner.hasNext(); ) {
        for (StatementContext tree : scanner.next().statements()) {
          builder.build(tree).ifPresent(statements::add);
        }
      }
    } catch (WqlException e) {
      throw e.in(text);
    }
    return new Script(List.copyOf(statements), builder.context());
  }

  /** Cuts a script into statements. A wrong one gives its error only when it is translated. */
  public Split split(String text, Map<String, ?> parameters, @Nullable String context) {
    StatementBuilder builder = new StatementBuilder(new Terms(parameters, context, limits));
    List<Part> parts = new ArrayList<>();
    for (ScriptScanner scanner = scanner(text); scanner.hasNext(); ) {
      TokenGroup group = scanner.next();
      for (StatementContext tree : group.soundStatements()) {
        if (!(tree instanceof ContextContext && setsContext(builder, tree))) {
          boolean writes =
              tree instanceof EditRecordContext
                  || tree instanceof EditWorkflowContext
                  || tree instanceof DiscoverContext;
          parts.add(new Part(Source.text(tree), Source.place(tree), builder.context(), writes));
        }
      }
      group.brokenRest(builder.context()).ifPresent(parts::add);
    }
    return new Split(List.copyOf(parts), builder.context());
  }

  private static boolean setsContext(StatementBuilder builder, StatementContext tree) {
    try {
      return builder.build(tree).isEmpty();
    } catch (WqlException reportedWhenRun) {
      return false;
    }
  }

  /** Empty unless the statement is an ESTIMATE or a MEASURE. */
  public Optional<QuestionText> questionText(Part statement) {
    return scanner(statement.text()).next().soundStatements().stream()
        .findFirst()
        .flatMap(QuestionText::of);
  }

  /** Whether the text stops in the middle of a statement, a string or a comment. */
  public boolean isIncomplete(String text) {
    TokenGroup last = null;
    for (ScriptScanner scanner = scanner(text); scanner.hasNext(); ) {
      last = scanner.next();
    }
    return last != null && last.isIncomplete();
  }

  /** Reads the guards of transitions. One that is past a limit is refused, not taken as unknown. */
  public GuardParser guards() {
    return text -> {
      try {
        TokenGroup group = new ScriptScanner(text, limits, /* lineComments= */ false).next();
        GuardBuilder builder = new GuardBuilder(new Terms(Map.of(), null, limits));
        return group.guard().map(builder::build);
      } catch (WqlException e) {
        if (e.code() == ErrorCode.LIMIT) {
          throw new WqlException(ErrorCode.LIMIT, "A guard is too large. " + e.detail());
        }
        return Optional.empty();
      }
    };
  }

  /** The words of the language, for completion. */
  public static List<String> keywords() {
    return Stream.of(
            Keywords.all(),
            ColumnBuilder.words(),
            LoadColumns.words(),
            FactBuilder.distributions(),
            Options.KEYS)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** A name as a string that reads back as that name. */
  public static String quoted(String name) {
    return WqlText.quoted(name);
  }

  private ScriptScanner scanner(String text) {
    long most = limits.scriptLength();
    if (text.length() > most
        || (text.length() > most / 3 && text.getBytes(StandardCharsets.UTF_8).length > most)) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The script is past the limit on script length, "
              + most
              + " bytes (dbms.wql.limits.script_length).");
    }
    return new ScriptScanner(text, limits, /* lineComments= */ true);
  }
}
