package org.wql.engine.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.wql.engine.cases.Remarks;
import org.wql.engine.cases.RunningCases;
import org.wql.engine.cases.Standing;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Options;
import org.wql.engine.plan.Selection;
import org.wql.engine.resume.Remainders;
import org.wql.engine.resume.Tracker;
import org.wql.engine.rules.Request;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * The rows of a RESUME. Cases that stand at the same place share a solution, and the expected
 * totals of all places in a model come from one.
 */
final class OpenCases {
  private final Scenario scenario;
  private final Request request;
  private final Selection.Rows rows;
  private final Needs needs;
  private final Remarks remarks = new Remarks();
  private final List<CaseRecord> records;
  private final List<Standing> standings;
  private final Map<Standing, List<Line>> solved = new HashMap<>();
  private final Map<Standing, String> failures = new HashMap<>();
  private final List<Answer> answers = new ArrayList<>();
  private long solutions;

  OpenCases(Scenario scenario, Selection.Rows rows, Needs needs) {
    this.scenario = scenario;
    this.rows = rows;
    this.needs = needs;
    request = scenario.request();
    records = RunningCases.open(request);
    standings =
        new RunningCases(request, scenario::fromStart, remarks)
            .locate(records, record -> scenario.resuming(record).inputs());
    Options.Method method = request.options().method();
    if (rows == Selection.Rows.TOTAL
        && needs.demand().spread().isEmpty()
        && !needs.leaves().contains(Expression.Field.REACH)
        && (method == Options.Method.AUTO || method == Options.Method.EXACT)) {
      standings.stream()
          .distinct()
          .filter(Standing.Tracked.class::isInstance)
          .map(Standing.Tracked.class::cast)
          .collect(
              Collectors.groupingBy(
                  Standing.Tracked::tracker, LinkedHashMap::new, Collectors.toList()))
          .forEach(this::solveTogether);
    }
  }

  /** For the scenario's one case, or else for all open ones. */
  static Part part(Scenario scenario, Selection.Rows rows, Needs needs) {
    CaseRecord one = scenario.resumed();
    if (one != null) {
      return Part.of(scenario, rows, needs).with(Expression.Field.RECORD, one.name());
    }
    OpenCases cases = new OpenCases(scenario, rows, needs);
    if (cases.records.isEmpty()) {
      scenario
          .request()
          .warnings()
          .accept("No case is open." + RunningCases.hint(scenario.request()));
    }
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < cases.records.size(); i++) {
      lines.addAll(cases.lines(i));
    }
    Answer answer = cases.finish();
    return new Part(lines.iterator(), () -> answer, scenario);
  }

  List<CaseRecord> records() {
    return records;
  }

  List<Standing> standings() {
    return standings;
  }

  /** How often a solver or the simulator has run. */
  long solutions() {
    return solutions;
  }

  private void solveTogether(Tracker tracker, List<Standing.Tracked> places) {
    solutions++;
    Remainders all = tracker.remaining(places.stream().map(Standing.Tracked::whereabouts).toList());
    Map<String, Answer> byStart =
        new Methods(request.execution(), request.options()).fromEach(all, needs.demand());
    for (int i = 0; i < places.size(); i++) {
      Answer answer = byStart.get(all.starts().get(i));
      if (answer != null) {
        answers.add(answer);
        solved.put(places.get(i), List.of(SumLines.total(answer, needs, answer::reach)));
      }
    }
  }

  /** The rows of the case at this position. */
  List<Line> lines(int position) {
    CaseRecord record = records.get(position);
    Standing standing = standings.get(position);
    request.execution().watchdog().check();
    List<Line> lines = solved.computeIfAbsent(standing, key -> solve(record, standing));
    String failure = failures.get(standing);
    if (failure != null) {
      remarks.add(record, "there is no estimate. " + failure);
    }
    return lines.stream()
        .map(
            line ->
                new Line(
                        () -> List.of(record.name(), line.key().get()),
                        line.leaves(),
                        line.drawing())
                    .with(Expression.Field.RECORD, record.name()))
        .toList();
  }

  /** One case that cannot finish does not keep the others from their answers. */
  private List<Line> solve(CaseRecord record, Standing standing) {
    solutions++;
    try {
      Part part = Part.of(scenario.resuming(record).running(standing.model()), rows, needs);
      List<Line> lines = new ArrayList<>();
      part.lines().forEachRemaining(lines::add);
      answers.add(part.answer().get());
      return lines;
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      failures.put(standing, e.detail());
      return rows == Selection.Rows.TOTAL
          ? List.of(new Line(() -> "", leaf -> null, List::of))
          : List.of();
    }
  }

  /** Reports on single cases, and sums up all answers by the least certain of them. */
  Answer finish() {
    remarks.report(request.warnings());
    Optional<Answer> loosest =
        answers.stream()
            .max(
                Comparator.comparing(answer -> answer.solution().method() != Options.Method.EXACT));
    Solution solution =
        new Solution(
            loosest.map(answer -> answer.solution().method()).orElse(Options.Method.EXACT),
            Figure.exact(1),
            List.of(),
            Map.of(),
            List.of(),
            answers.stream().mapToLong(answer -> answer.solution().count()).sum(),
            answers.stream()
                .flatMap(answer -> answer.solution().warnings().stream())
                .distinct()
                .limit(5)
                .toList());
    return new Answer(
        solution,
        loosest.map(Answer::reason).orElse("There is nothing to solve."),
        answers.stream().map(Answer::reach).anyMatch(Objects::isNull)
            ? null
            : answers.stream()
                .map(Answer::reach)
                .filter(Objects::nonNull)
                .min(Comparator.comparingDouble(Figure::value))
                .orElse(null),
        answers.stream().mapToDouble(Answer::coverage).min().orElse(1),
        answers.stream().flatMap(answer -> answer.steered().stream()).distinct().toList());
  }
}
