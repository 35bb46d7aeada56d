package org.wql.cli.figure;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.plan.Statement;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;
import org.wql.translator.QuestionText;

/** Chooses the pictures that suit a statement. */
public record Figures(ScriptRunner runner, Client client) {
  /** The level of detail at which a map is first shown, from 0. */
  public static final int USUAL_DETAIL = 1;

  /**
   * A picture that is worked out when it is asked for. It may take further statements, which throw
   * {@link FailureException} if they fail.
   */
  public record Offer(Figure.Kind kind, Supplier<List<Figure>> figures) {}

  /** With maps at these levels of detail. */
  public List<Offer> of(Part part, Answer answer, Set<Integer> details) {
    Statement plan = answer.rows().isEmpty() ? null : runner.plan(part).orElse(null);
    if (plan instanceof Sensitivity sensitivity) {
      return List.of(new Offer(Figure.Kind.TORNADO, () -> Tornado.of(answer, sensitivity.by())));
    } else if (plan instanceof LoadQuery.LoadSensitivity loaded) {
      return List.of(new Offer(Figure.Kind.TORNADO, () -> Tornado.of(answer, loaded.plan().by())));
    } else if (plan instanceof LoadQuery.LoadEstimate loaded && !loaded.explain()) {
      return switch (loaded.grouping()) {
        case HOUR, RESOURCE_AND_HOUR ->
            List.of(new Offer(Figure.Kind.WEEK, () -> WeekChart.of(answer, loaded.selection())));
        case TOTAL, STATE ->
            ofRuns(part, answer, loaded.selection(), loaded.question(), List.of(), details);
        default ->
            List.of(
                new Offer(
                    Figure.Kind.BARS, () -> BarCharts.of(answer, loaded.selection(), List.of())));
      };
    } else if (plan instanceof Estimate estimate) {
      return ofRuns(part, answer, estimate.selection(), estimate.question(), List.of(), details);
    }
    return plan instanceof Measurement measured
        ? ofRuns(part, answer, measured.selection(), measured.question(), measured.keys(), details)
        : List.of();
  }

  private List<Offer> ofRuns(
      Part part,
      Answer answer,
      Selection selection,
      Question question,
      List<Expression> keys,
      Set<Integer> details) {
    QuestionText text = runner.questionText(part).orElseThrow();
    Measure measure = measureOf(selection);
    Offer bars = new Offer(Figure.Kind.BARS, () -> BarCharts.of(answer, selection, keys));
    Offer map =
        new Offer(
            Figure.Kind.MAP,
            () ->
                MapFigure.of(
                    StoredMap.read(client, question.workflow(), measure),
                    new FollowUp(runner, part, text),
                    measure,
                    details));
    Offer distribution =
        new Offer(
            Figure.Kind.DISTRIBUTION,
            () ->
                DistributionChart.of(new FollowUp(runner, part, text), measure, answer, selection));
    boolean whole =
        !text.grouped()
            && leaves(selection).noneMatch(Expression.Field.RECORD::equals)
            && Stream.of("resource", "steps", "work").noneMatch(answer.columns()::contains);
    return switch (selection.rows()) {
      case TOTAL ->
          !whole
              ? List.of(bars)
              : text.compares() ? List.of(bars, map) : List.of(map, distribution);
      case STATES, TRANSITIONS ->
          !keys.isEmpty() ? List.of(bars) : text.compares() ? List.of(bars, map) : List.of(map);
      case STEPS_OF_BEST_PATH, STEPS_OF_EVERY_PATH -> List.of();
      default -> List.of(bars);
    };
  }

  /** Time, unless the statement asks only about costs. */
  private static Measure measureOf(Selection selection) {
    List<Measure> asked = leaves(selection).flatMap(Figures::measureOf).toList();
    return asked.isEmpty() || asked.contains(Measure.TIME) || asked.contains(Measure.WAITING)
        ? Measure.TIME
        : asked.get(0);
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
}
