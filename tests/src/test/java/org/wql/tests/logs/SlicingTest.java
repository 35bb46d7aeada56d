package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.base.WqlException;
import org.wql.engine.result.Heading;

/** Each figure of MEASURE's slices against a plain count over the lines of a generated file. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SlicingTest {
  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
  private static final ZonedDateTime NEW_YEAR = ZonedDateTime.of(2021, 1, 1, 0, 0, 0, 0, ZONE);

  /** One line of the file, with the seconds since the line before in its case. */
  private record Line(
      String id,
      String activity,
      ZonedDateTime start,
      ZonedDateTime end,
      String nurse,
      int cost,
      int age,
      String ward,
      long waited) {
    double work() {
      return seconds(start, end);
    }

    String desk() {
      return nurse.compareTo("C") < 0 ? "front" : "back";
    }
  }

  private final Clinic clinic = new Clinic();
  private final List<Line> lines = new ArrayList<>();
  private final Collection<List<Line>> cases;

  /** The cases lie around a new year, whose first days belong to a week of the old one. */
  SlicingTest() {
    Random random = new Random(16);
    StringBuilder csv =
        new StringBuilder("case,activity,start,end,Performer,Role,cost:total,Age,Ward name\n");
    for (int number = 0; number < 200; number++) {
      ZonedDateTime now = NEW_YEAR.plusMinutes(random.nextInt(100_000) - 50_000);
      int age = 50 + 5 * random.nextInt(9);
      String ward = random.nextBoolean() ? "North" : "South";
      List<String> activities = new ArrayList<>(List.of("In"));
      random
          .ints(random.nextInt(5), 0, 2)
          .forEach(which -> activities.add(which == 0 ? "Lab" : "Talk"));
      activities.add("Out");
      for (String activity : activities) {
        long waited = activity.equals("In") ? 0 : 60 * (1 + random.nextInt(3000));
        ZonedDateTime start = now.plusSeconds(waited);
        now = start.plusMinutes(1 + random.nextInt(900));
        Line line =
            new Line(
                "c" + number,
                activity,
                start,
                now,
                List.of("Ada", "Ben", "Cy").get(random.nextInt(3)),
                random.nextInt(50),
                age,
                ward,
                waited);
        lines.add(line);
        csv.append(
            "%s,%s,%s,%s,%s,%s,%d,%d,%s\n"
                .formatted(
                    line.id,
                    activity,
                    start.toLocalDateTime(),
                    now.toLocalDateTime(),
                    line.nurse,
                    line.desk(),
                    line.cost,
                    age,
                    ward));
      }
    }
    cases = lines.stream().collect(Collectors.groupingBy(Line::id)).values();
    clinic
        .session()
        .load(
            "w.csv",
            csv.toString().getBytes(StandardCharsets.UTF_8),
            Map.of("timezone", ZONE.getId()));
  }

  private static double seconds(ZonedDateTime from, ZonedDateTime to) {
    return (double) Duration.between(from, to).toSeconds();
  }

  private static ZonedDateTime start(List<Line> steps) {
    return steps.get(0).start;
  }

  private static Line last(List<Line> steps) {
    return steps.get(steps.size() - 1);
  }

  private static double time(List<Line> steps) {
    return seconds(start(steps), last(steps).end);
  }

  private static long labs(List<Line> steps) {
    return steps.stream().filter(step -> step.activity.equals("Lab")).count();
  }

  private static <T> ToDoubleFunction<List<T>> median(ToDoubleFunction<T> value) {
    return all -> all.stream().mapToDouble(value).sorted().toArray()[(all.size() - 1) / 2];
  }

  private static <T> ToDoubleFunction<List<T>> mean(ToDoubleFunction<T> value) {
    return all -> all.stream().mapToDouble(value).average().orElseThrow();
  }

  private static <T> ToDoubleFunction<List<T>> sum(ToDoubleFunction<T> value) {
    return all -> all.stream().mapToDouble(value).sum();
  }

  /** The query's last column, by the others joined with bars, is the figure of each group. */
  private <T> void assertCounted(
      String query,
      Collection<T> items,
      Function<T, Object> key,
      ToDoubleFunction<List<T>> figure) {
    Map<String, Double> answered = new HashMap<>();
    for (Map<String, Object> row : clinic.ask(query).rows()) {
      List<Object> values = new ArrayList<>(row.values());
      Number number = (Number) values.remove(values.size() - 1);
      assertThat(
              answered.put(
                  values.stream().map(String::valueOf).collect(Collectors.joining("|")),
                  number.doubleValue()))
          .isNull();
    }
    Map<String, List<T>> groups =
        items.stream().collect(Collectors.groupingBy(item -> String.valueOf(key.apply(item))));
    assertThat(answered.keySet()).as(query).isNotEmpty().isEqualTo(groups.keySet());
    groups.forEach(
        (name, group) ->
            assertThat(answered.get(name))
                .as("%s: %s", query, name)
                .isCloseTo(figure.applyAsDouble(group), within(1e-6)));
  }

  private void assertCases(String key, Function<List<Line>, Object> value) {
    assertCounted(
        "MEASURE %s, cases OF w GROUP BY %s".formatted(key, key), cases, value, List::size);
  }

  @Test
  void theCalendarIsThatOfTheImport() {
    assertCases("year(start)", steps -> start(steps).getYear());
    assertCases("month(end)", steps -> last(steps).end.toString().substring(0, 7));
    assertCases("day(start)", steps -> start(steps).toLocalDate());
    assertCases("weekday(start)", steps -> start(steps).getDayOfWeek().getValue());
    assertCases("hour(start)", steps -> start(steps).getHour());
    assertCases(
        "week(start)",
        steps -> DateTimeFormatter.ISO_WEEK_DATE.format(start(steps)).substring(0, 8));
  }

  @Test
  void anyValueOfACaseIsAKey() {
    assertCases("count(\"Lab\")", SlicingTest::labs);
    assertCases("has(\"Lab\") and Age > 70", steps -> labs(steps) > 0 && steps.get(0).age > 70);
    assertCases("Age / 10", steps -> steps.get(0).age / 10.0);
    assertCases(
        "band(time, 1 d, 3 d)",
        steps -> time(steps) < 86_400 ? "< 1 d" : time(steps) < 259_200 ? "1 d-3 d" : ">= 3 d");
    assertCounted(
        "MEASURE band(Age, 65, 80) AS age, \"Ward name\", median(time) OF w GROUP BY age, \"Ward name\"",
        cases,
        steps ->
            (steps.get(0).age < 65 ? "< 65" : steps.get(0).age < 80 ? "65-80" : ">= 80")
                + "|"
                + steps.get(0).ward,
        median(SlicingTest::time));
  }

  @Test
  void bandsComeInTheirOwnOrder() {
    String query = "MEASURE band(Age, 60, 85) AS b, cases OF w GROUP BY b";
    assertThat(clinic.ask(query).by("b", "cases").keySet())
        .containsExactly("< 60", "60-85", ">= 85");
    assertThat(clinic.ask(query + " ORDER BY b DESC").by("b", "cases").keySet())
        .containsExactly(">= 85", "60-85", "< 60");
  }

  @Test
  void statisticsTakeAnyNumber() {
    Map<String, ToDoubleFunction<List<List<Line>>>> figures =
        Map.of(
            "mean(Age)", mean(steps -> steps.get(0).age),
            "median(Age * 2)", median(steps -> steps.get(0).age * 2),
            "sum(cost)", sum(sum(Line::cost)),
            "min(time)", all -> all.stream().mapToDouble(SlicingTest::time).min().orElseThrow(),
            "max(count(\"Lab\"))",
                all -> all.stream().mapToLong(SlicingTest::labs).max().orElseThrow(),
            "mean(end - start)", mean(SlicingTest::time),
            "probability(Age >= 80)", mean(steps -> steps.get(0).age >= 80 ? 1 : 0),
            "probability(has(\"Lab\"))", mean(steps -> labs(steps) > 0 ? 1 : 0),
            "probability(time <= 2 d)", mean(steps -> time(steps) <= 172_800 ? 1 : 0));
    figures.forEach(
        (column, figure) ->
            assertCounted(
                "MEASURE \"Ward name\", " + column + " OF w GROUP BY \"Ward name\"",
                cases,
                steps -> steps.get(0).ward,
                figure));
  }

  @Test
  void conditionsTakeTheSameExpressions() {
    Map<String, Predicate<List<Line>>> conditions =
        Map.of(
            "start >= \"2021-01-01\"", steps -> !start(steps).isBefore(NEW_YEAR),
            "end < \"2020-12-24 17:00Z\"",
                steps -> last(steps).end.isBefore(NEW_YEAR.minusDays(8).plusHours(18)),
            "month(start) = \"2020-12\" and weekday(start) > 5",
                steps ->
                    start(steps).getMonthValue() == 12
                        && start(steps).getDayOfWeek().getValue() > 5,
            "time > 3 d or cost < 30",
                steps -> time(steps) > 259_200 || sum(Line::cost).applyAsDouble(steps) < 30,
            "count(\"Lab\") >= 2", steps -> labs(steps) >= 2,
            "band(Age, 65) = \"< 65\"", steps -> steps.get(0).age < 65);
    conditions.forEach(
        (condition, holds) ->
            assertCounted(
                "MEASURE record, Age OF w USING RECORDS WHERE " + condition,
                cases.stream().filter(holds).toList(),
                steps -> steps.get(0).id,
                mean(steps -> steps.get(0).age)));
  }

  @Test
  void rowsOverStepsCountEachStepWhereItBelongs() {
    Map<String, ToDoubleFunction<List<Line>>> figures =
        Map.of(
            "steps", List::size,
            "cases", steps -> steps.stream().map(Line::id).distinct().count(),
            "sum(work)", sum(Line::work),
            "work", mean(Line::work),
            "median(waiting)", median(Line::waited),
            "sum(cost) / steps", mean(Line::cost));
    figures.forEach(
        (column, figure) -> {
          assertCounted(
              "MEASURE resource, " + column + " OF w GROUP BY resource",
              lines,
              Line::nurse,
              figure);
          assertCounted(
              "MEASURE step(\"role\") AS r, Age, " + column + " OF w GROUP BY r, Age",
              lines,
              line -> line.desk() + "|" + (double) line.age,
              figure);
          assertCounted(
              "MEASURE node, resource, " + column + " OF w GROUP BY state, resource",
              lines,
              line -> line.activity + "|" + line.nurse,
              figure);
        });
    assertCounted(
        "MEASURE hour(start), steps OF w GROUP BY hour(start)",
        lines,
        line -> line.start.getHour(),
        List::size);
    assertCounted(
        "MEASURE Performer, steps OF w GROUP BY Performer", lines, Line::nurse, List::size);
    assertCounted("MEASURE record, sum(waiting) OF w", lines, Line::id, sum(Line::waited));
    assertCounted(
        "MEASURE resource, steps OF w FROM In TO In GROUP BY resource",
        cases,
        steps -> steps.get(0).nurse,
        List::size);
  }

  @Test
  void groupingCasesByAChangingAttributeNamesTheFormOverSteps() {
    assertCases("Performer", steps -> steps.get(0).nurse);
    assertThat(clinic.ask("MEASURE cases OF w GROUP BY Performer").warnings())
        .contains("first value", "GROUP BY step(\"Performer\")");
    assertThat(clinic.ask("MEASURE cases OF w GROUP BY Age").warnings()).isEqualTo("[]");
  }

  @Test
  void inRowsPerElementStatisticsArePerOccurrence() {
    List<Line> later = lines.stream().filter(line -> !line.activity.equals("In")).toList();
    Map<Line, String> before = new HashMap<>();
    IntStream.range(1, lines.size())
        .forEach(i -> before.put(lines.get(i), lines.get(i - 1).activity));
    String perState = "MEASURE node, %s OF w FROM In TO Out";
    assertCounted(
        perState.formatted("time"),
        lines,
        Line::activity,
        steps -> sum(Line::work).applyAsDouble(steps) / cases.size());
    assertCounted(perState.formatted("mean(time)"), lines, Line::activity, mean(Line::work));
    assertCounted(perState.formatted("time / visits"), lines, Line::activity, mean(Line::work));
    assertCounted(perState.formatted("median(cost)"), lines, Line::activity, median(Line::cost));
    assertCounted(
        "MEASURE edge, median(time) OF w FROM In TO Out",
        later,
        line -> before.get(line) + " -> " + line.activity,
        median(Line::waited));
  }

  @Test
  void timesKeepTheirUnit() {
    assertThat(
            clinic
                .session()
                .run(
                    "MEASURE node, time / visits, max(time), sum(work) / steps, waiting, time / 60 OF w")
                .columns())
        .map(Heading::unit)
        .containsExactly(
            Heading.Unit.PLAIN,
            Heading.Unit.TIME,
            Heading.Unit.TIME,
            Heading.Unit.TIME,
            Heading.Unit.TIME,
            Heading.Unit.PLAIN);
  }

  @Test
  void asOfShowsTheCasesUnderWay() {
    List<List<Line>> open = new ArrayList<>();
    for (List<Line> steps : cases) {
      if (!start(steps).isAfter(NEW_YEAR) && last(steps).end.isAfter(NEW_YEAR)) {
        open.add(steps.stream().filter(step -> !step.start.isAfter(NEW_YEAR)).toList());
      }
    }
    ToDoubleFunction<List<Line>> idle =
        steps ->
            seconds(
                last(steps).end.isAfter(NEW_YEAR) ? last(steps).start : last(steps).end, NEW_YEAR);
    String then = " OF w AS OF \"2021-01-01\" ";
    assertThat(open).anyMatch(steps -> last(steps).end.isAfter(NEW_YEAR));
    assertCounted(
        "MEASURE record, last, idle" + then + "USING OPEN RECORDS",
        open,
        steps -> last(steps).id + "|" + last(steps).activity,
        mean(idle));
    assertCounted(
        "MEASURE record, elapsed" + then + "USING OPEN RECORDS WHERE idle < 12 h GROUP BY record",
        open.stream().filter(steps -> idle.applyAsDouble(steps) < 43_200).toList(),
        steps -> last(steps).id,
        mean(steps -> seconds(start(steps), NEW_YEAR)));
    assertCounted(
        "MEASURE time" + then,
        cases.stream().filter(steps -> !last(steps).end.isAfter(NEW_YEAR)).toList(),
        steps -> "",
        mean(SlicingTest::time));
    assertThat(clinic.ask("MEASURE time" + then).warnings())
        .contains("left out: " + open.size(), "USING OPEN RECORDS");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
          MEASURE month(start), cases OF w § Add it to GROUP BY
          MEASURE "Ward name", cases OF w § Add it to GROUP BY
          MEASURE cases OF w GROUP BY band(age, 65) § Did you mean "Age"?
          MEASURE cases OF w GROUP BY band(Age, 80, 65) § with bounds that rise
          MEASURE cases OF w GROUP BY mnth(start) § Did you mean "month(start)"
          MEASURE cases OF w GROUP BY median(time) § is worked out from several
          MEASURE cases OF w GROUP BY delta(time) § is worked out from several
          MEASURE sum("Ward name") OF w § needs numbers
          MEASURE mean(cases) OF w § Expected a value of one case or step
          MEASURE path, steps OF w § not per transition or path
          MEASURE cases OF w USING RECORDS WHERE start > "1.1.2021" § is no instant
          MEASURE cases OF w USING RECORDS WHERE step("role") = "back" § chooses whole cases
          MEASURE cases OF w AS OF "2021-02-30" § is no instant
          ESTIMATE time OF w AS OF "2000" § had taken a step by
          ESTIMATE time OF w RESUME ALL RECORDS AFTER 1 h AS OF "2021" § takes no AFTER
          """)
  void whatCannotBeCountedIsRefused(String statement, String message) {
    assertThatThrownBy(() -> clinic.ask(statement))
        .isInstanceOf(WqlException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLogsOwnNamesKeepTheirMeaning() {
    Clinic other = new Clinic();
    other
        .session()
        .load(
            "w.csv",
            "case,activity,timestamp,last,work,steps\n1,A,2021-01-01 10:00,x,heavy,3\n2,A,2021-01-01 11:00,y,heavy,4\n"
                .getBytes(StandardCharsets.UTF_8),
            Map.of("costs", "steps"));
    assertThat(
            other
                .ask(
                    "MEASURE work, cases, steps OF w USING RECORDS WHERE last = \"y\" GROUP BY work")
                .rows())
        .containsExactly(Map.of("work", "heavy", "cases", 1L, "steps", 4.0));
  }
}
