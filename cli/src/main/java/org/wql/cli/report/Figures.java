package org.wql.cli.report;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.FailureException;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.plan.Statement;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;
import org.wql.translator.Translator;

/** Chooses the pictures that suit a statement. */
record Figures(ScriptRunner conversation, Client client) {

  Markup of(Part part, Answer answer) {
    Statement plan = answer.rows().isEmpty() ? null : conversation.plan(part).orElse(null);
    if (plan instanceof Sensitivity sensitivity) {
      return Charts.tornado(answer, sensitivity.by());
    } else if (plan instanceof Estimate estimate) {
      return estimate.scenarios().isEmpty() && !perRecord(estimate.selection())
          ? ofRuns(
              estimate.selection(),
              answer,
              new FollowUp(conversation, part, "ESTIMATE", estimate.question()))
          : Charts.bars(answer);
    } else if (plan instanceof Measurement measured) {
      return measured.groupByVariable() == null && !measured.perRecord()
          ? ofRuns(
              measured.selection(),
              answer,
              new FollowUp(conversation, part, "MEASURE", measured.question()))
          : Charts.bars(answer);
    }
    return Markup.EMPTY;
  }

  private Markup ofRuns(Selection selection, Answer answer, FollowUp followUp) {
    Measure measure = measureOf(selection);
    Supplier<Markup> shaded = () -> Shading.of(followUp, measure, client).figure();
    return switch (selection.rows()) {
      case TOTAL ->
          Markup.join(
              Stream.of(attempt(() -> Charts.distribution(followUp, measure)), attempt(shaded)));
      case STATES, TRANSITIONS -> attempt(shaded);
      case PATHS -> Charts.bars(answer);
      case STEPS_OF_BEST_PATH, STEPS_OF_EVERY_PATH -> Markup.EMPTY;
    };
  }

  /** The statement itself succeeded, so a picture whose further query fails is only left out. */
  private static Markup attempt(Supplier<Markup> figure) {
    try {
      return figure.get();
    } catch (FailureException e) {
      return Markup.element(
          "p", Map.of("class", "note"), Markup.text("A chart is left out: " + e.text()));
    }
  }

  private static boolean perRecord(Selection selection) {
    return leaves(selection).anyMatch(Expression.Field.RECORD::equals);
  }

  /** Time, unless the statement asks only about costs. */
  private static Measure measureOf(Selection selection) {
    List<Measure> asked = leaves(selection).flatMap(Figures::measureOf).toList();
    return asked.isEmpty() || asked.contains(Measure.TIME) ? Measure.TIME : asked.get(0);
  }

  private static Stream<Measure> measureOf(Expression leaf) {
    if (leaf instanceof Expression.Amount amount) {
      return Stream.of(amount.measure());
    } else if (leaf instanceof Expression.Percentile percentile) {
      return Stream.of(percentile.measure());
    } else if (leaf instanceof Expression.Chance chance) {
      return Stream.of(chance.measure());
    }
    return leaf instanceof Expression.Stddev stddev ? Stream.of(stddev.measure()) : Stream.empty();
  }

  private static Stream<Expression> leaves(Selection selection) {
    return selection.columns().stream().flatMap(column -> column.expression().leaves());
  }

  /** A measure as a column of WQL. A cost is always in quotes, so that it may have any name. */
  static String column(Measure measure) {
    return measure.isTime() ? "time" : Translator.quoted(measure.name());
  }
}
