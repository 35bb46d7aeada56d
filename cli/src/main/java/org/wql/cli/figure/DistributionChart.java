package org.wql.cli.figure;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;

/** The share of cases within each value, from the percentiles 1 to 99 of one further query. */
record DistributionChart(
    String unit, List<WordedNumber> percentiles, WordedNumber mean, List<Mark> marks) {
  private static final List<Integer> MARKED_RANKS = List.of(50, 90);

  /** A picture shows no finer difference, and the default precision takes ten times as long. */
  private static final double PRECISION = 0.01;

  /** Where simulating is quicker, this many cases put the curve within one point of its height. */
  private static final long SAMPLES = 30_000;

  record Mark(int rank, WordedNumber at) {}

  static List<Figure> of(FollowUp followUp, Measure measure, Answer asked, Selection selection) {
    Answer curve =
        followUp.ask(
            columns(measure, IntStream.range(1, 100).boxed().toList()),
            followUp.isMeasured() ? Map.of() : Map.of("precision", PRECISION, "samples", SAMPLES));
    if (curve.rows().size() != 1 || !curve.columns().stream().allMatch(curve::isNumeric)) {
      return List.of();
    }
    // The marks are as fine as the statement's own figures, and repeat those that it has.
    Answer marked =
        isSimulated(curve) && !isSimulated(asked)
            ? followUp.ask(columns(measure, MARKED_RANKS), Map.of("precision", PRECISION))
            : curve;
    BiFunction<Expression, String, WordedNumber> mark =
        (expression, fallback) ->
            selection.shown().stream()
                .filter(
                    column ->
                        column.expression().equals(expression) && asked.isNumeric(column.name()))
                .map(column -> number(asked, column.name()))
                .findFirst()
                .orElseGet(() -> number(marked, fallback));
    DistributionChart chart =
        new DistributionChart(
            curve.unit("p50"),
            IntStream.range(1, 100).mapToObj(rank -> number(curve, "p" + rank)).toList(),
            mark.apply(new Expression.Amount(measure), "average"),
            MARKED_RANKS.stream()
                .map(
                    rank ->
                        new Mark(
                            rank, mark.apply(new Expression.Percentile(measure, rank), "p" + rank)))
                .toList());
    return List.of(
        followUp.figure(
            Figure.Kind.DISTRIBUTION,
            measure.isTime() ? "How long cases take" : "Distribution of " + measure.name(),
            "The share of cases that need no more than this, up to the 99th percentile."
                + accuracy(curve),
            chart));
  }

  private static String columns(Measure measure, List<Integer> ranks) {
    String column = FollowUp.column(measure);
    return ranks.stream()
        .map(rank -> "percentile(%s, %d) AS p%d".formatted(column, rank, rank))
        .collect(Collectors.joining(", ", column + " AS average, ", ""));
  }

  private static WordedNumber number(Answer total, String column) {
    return Objects.requireNonNull(
        WordedNumber.of(total.rows().get(0).get(column), total.unit(column)));
  }

  private static boolean isSimulated(Answer answer) {
    return "simulation".equals(answer.info().get("method"));
  }

  private static String accuracy(Answer answer) {
    if (isSimulated(answer)) {
      return " The curve is of " + answer.info().get("samples") + " simulated cases.";
    }
    double worst =
        answer.byColumn("bounds").values().stream()
            .mapToDouble(bound -> bound instanceof Number number ? number.doubleValue() : 0)
            .max()
            .orElse(0);
    return worst == 0
        ? ""
        : " The curve is off by at most " + Quantities.shown(worst, answer.unit("p50")) + ".";
  }
}
