package org.wql.translator;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.wql.translator.grammar.WqlParser.ClauseContext;
import org.wql.translator.grammar.WqlParser.CompareContext;
import org.wql.translator.grammar.WqlParser.EstimateContext;
import org.wql.translator.grammar.WqlParser.GroupByContext;
import org.wql.translator.grammar.WqlParser.LimitContext;
import org.wql.translator.grammar.WqlParser.MeasurementContext;
import org.wql.translator.grammar.WqlParser.OrderByContext;
import org.wql.translator.grammar.WqlParser.RefContext;
import org.wql.translator.grammar.WqlParser.StartingContext;
import org.wql.translator.grammar.WqlParser.StatementContext;
import org.wql.translator.grammar.WqlParser.UnderLoadContext;

/**
 * An ESTIMATE or a MEASURE without its columns and the clauses that shape its rows, as it was
 * written. With it, one can ask for other columns of the same runs.
 *
 * @param subject what follows OF
 * @param alone the same without the clauses that put it under load
 * @param compares whether the subject has COMPARE
 * @param grouped whether the statement had GROUP BY
 */
public record QuestionText(
    String verb, String subject, String alone, boolean compares, boolean grouped) {
  static Optional<QuestionText> of(StatementContext tree) {
    if (tree instanceof EstimateContext estimate) {
      return Optional.of(of("ESTIMATE", estimate.ref(), estimate.clause()));
    }
    return tree instanceof MeasurementContext measurement
        ? Optional.of(of("MEASURE", measurement.ref(), measurement.clause()))
        : Optional.empty();
  }

  private static QuestionText of(String verb, RefContext workflow, List<ClauseContext> clauses) {
    StringJoiner subject = new StringJoiner(" ").add(Source.text(workflow));
    StringJoiner alone = new StringJoiner(" ").add(Source.text(workflow));
    for (ClauseContext clause : clauses) {
      if (!(clause instanceof GroupByContext
          || clause instanceof OrderByContext
          || clause instanceof LimitContext)) {
        subject.add(Source.text(clause));
        if (!(clause instanceof UnderLoadContext || clause instanceof StartingContext)) {
          alone.add(Source.text(clause));
        }
      }
    }
    return new QuestionText(
        verb,
        subject.toString(),
        alone.toString(),
        clauses.stream().anyMatch(CompareContext.class::isInstance),
        clauses.stream().anyMatch(GroupByContext.class::isInstance));
  }

  public boolean isUnderLoad() {
    return !subject.equals(alone);
  }

  /** The same question about a case that runs alone. */
  public QuestionText withoutLoad() {
    return new QuestionText(verb, alone, alone, compares, grouped);
  }

  public String withColumns(String columns) {
    return verb + " " + columns + " OF " + subject;
  }
}
