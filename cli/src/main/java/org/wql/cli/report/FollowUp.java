package org.wql.cli.report;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wql.cli.client.ScriptRunner;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Statement;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;

/**
 * Asks for other columns of the same runs: a statement's own text from OF up to its row clauses.
 */
final class FollowUp {
  private static final Pattern ROW_CLAUSE =
      Pattern.compile("(?i)\\b(GROUP|ORDER|LIMIT|OPTIONS)\\b|\\z");

  private final ScriptRunner conversation;
  private final Part original;
  private final String verb;
  private final Question question;

  FollowUp(ScriptRunner conversation, Part original, String verb, Question question) {
    this.conversation = conversation;
    this.original = original;
    this.verb = verb;
    this.question = question;
  }

  Question question() {
    return question;
  }

  Answer ask(String columns) {
    return conversation.ask(part(verb + " " + columns + " OF " + subject()), question.options());
  }

  /** Such a word may also be a name, or stand in a string or a comment, so the parser decides. */
  private String subject() {
    String rest = original.text().substring(offset(original.text(), question.workflow().place()));
    Matcher clause = ROW_CLAUSE.matcher(rest);
    while (clause.find()) {
      String subject = rest.substring(0, clause.start());
      if (takesRowClause(subject)) {
        return subject;
      }
    }
    return rest;
  }

  private boolean takesRowClause(String subject) {
    Statement plan =
        conversation.plan(part(verb + " time OF " + subject + " LIMIT 1")).orElse(null);
    return (plan instanceof Estimate estimate && estimate.selection().limit() != null)
        || (plan instanceof Measurement measurement && measurement.selection().limit() != null);
  }

  private static int offset(String text, SourcePosition place) {
    int lineStart = 0;
    for (int line = 1; line < place.line(); line++) {
      lineStart = text.indexOf('\n', lineStart) + 1;
    }
    return text.offsetByCodePoints(lineStart, place.column() - 1);
  }

  private Part part(String text) {
    return new Part(text, new SourcePosition(1, 1), original.context(), false);
  }
}
