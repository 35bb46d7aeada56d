package org.wql.cli.figure;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  record Mark(int rank, WordedNumber at) {}

  static List<Figure> of(FollowUp followUp, Measure measure, Answer asked, Selection selection) {
    String column = FollowUp.column(measure);
    Answer answer =
        followUp.ask(
            IntStream.range(1, 100)
                .mapToObj(rank -> "percentile(%s, %d) AS p%d".formatted(column, rank, rank))
                .collect(Collectors.joining(", ", column + " AS average, ", "")),
            followUp.isMeasured() ? Map.of() : Map.of("precision", PRECISION));
    if (answer.rows().size() != 1 || !answer.columns().stream().allMatch(answer::isNumeric)) {
      return List.of();
    }
    String unit = answer.unit("p50");
    List<WordedNumber> numbers =
        answer.values(answer.rows().get(0)).stream()
            .map(value -> Objects.requireNonNull(WordedNumber.of(value, unit)))
            .toList();
    // A mark repeats the statement's own, finer figure where there is one.
    BiFunction<Expression, WordedNumber, WordedNumber> preferAsked =
        (expression, own) ->
            selection.columns().stream()
                .filter(candidate -> candidate.expression().equals(expression))
                .flatMap(
                    same ->
                        Stream.ofNullable(
                            WordedNumber.of(asked.rows().get(0).get(same.name()), unit)))
                .findFirst()
                .orElse(own);
    DistributionChart chart =
        new DistributionChart(
            unit,
            numbers.subList(1, numbers.size()),
            preferAsked.apply(new Expression.Amount(measure), numbers.get(0)),
            MARKED_RANKS.stream()
                .map(
                    rank ->
                        new Mark(
                            rank,
                            preferAsked.apply(
                                new Expression.Percentile(measure, rank), numbers.get(rank))))
                .toList());
    Figure figure =
        followUp.figure(
            Figure.Kind.DISTRIBUTION,
            measure.isTime() ? "How long cases take" : "Distribution of " + measure.name(),
            "The share of cases that need no more than this, up to the 99th percentile."
                + accuracy(answer),
            chart);
    return List.of(
        new Figure(
            figure.kind(),
            figure.title(),
            figure.caption(),
            chart,
            figure.statements(),
            figure.warnings().stream()
                .map(warning -> warning.replaceAll("of p\\d+\\b", "of some percentiles"))
                .distinct()
                .toList()));
  }

  private static String accuracy(Answer answer) {
    if (!answer.byColumn("intervals").isEmpty()) {
      return " The curve is simulated.";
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
