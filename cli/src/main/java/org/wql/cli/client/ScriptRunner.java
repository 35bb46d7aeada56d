package org.wql.cli.client;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.cli.database.FailureException;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Statement;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;
import org.wql.translator.QuestionText;
import org.wql.translator.Split;
import org.wql.translator.Translator;

/** Runs scripts statement by statement, and carries the {@code CONTEXT} from one to the next. */
public final class ScriptRunner {
  /** Hears how each statement went, as soon as it has. */
  public interface Listener {
    void answered(Part statement, Answer answer);

    /** Whether it takes these first rows of a long answer now. They do not come again. */
    default boolean takesEarly(Answer rows) {
      return false;
    }

    /** The statement's text is empty if the script was refused as a whole. */
    void failed(String statement, FailureException failure);
  }

  private final Client client;
  private final Translator translator;
  private final Map<String, Object> parameters;
  private final Map<String, Object> options;
  private @Nullable String context;

  public ScriptRunner(
      Client client, Limits limits, Map<String, Object> parameters, Map<String, Object> options) {
    this.client = client;
    this.translator = new Translator(limits);
    this.parameters = new HashMap<>(parameters);
    this.options = options;
  }

  /** Returns whether every statement succeeded. */
  public boolean run(String script, boolean keepGoing, Listener listener) {
    Split split;
    try {
      split = translator.split(script, parameters, context);
    } catch (WqlException e) {
      listener.failed("", FailureException.of(e));
      return false;
    }
    context = split.context();
    boolean succeeded = true;
    for (Part part : split.parts()) {
      try {
        listener.answered(part, client.run(part, parameters, options, listener::takesEarly));
      } catch (FailureException e) {
        listener.failed(part.text(), e);
        succeeded = false;
        if (!keepGoing) {
          break;
        }
      }
    }
    return succeeded;
  }

  /**
   * Runs a further statement with this conversation's parameters, and options on top of its own.
   */
  public Answer ask(Part part, Map<String, Object> overrides) {
    Map<String, Object> merged = new HashMap<>(options);
    merged.putAll(overrides);
    return client.run(part, parameters, merged);
  }

  /** What a statement means; empty if it is not valid. */
  public Optional<Statement> plan(Part part) {
    try {
      return translator.translate(part.text(), parameters, part.context()).statements().stream()
          .findFirst();
    } catch (WqlException e) {
      return Optional.empty();
    }
  }

  public Optional<QuestionText> questionText(Part part) {
    return translator.questionText(part);
  }

  /** Adds parameters for the statements to come, or gives them new values. */
  public void setParameters(Map<String, Object> values) {
    parameters.putAll(values);
  }

  /** Whether the text stops in the middle of a statement. */
  public boolean isIncomplete(String text) {
    return translator.isIncomplete(text);
  }
}
