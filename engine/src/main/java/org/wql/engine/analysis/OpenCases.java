package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.replay.RecordWarnings;
import org.wql.engine.resume.CaseState;
import org.wql.engine.resume.CaseTracker;
import org.wql.engine.resume.ResidualModels;
import org.wql.engine.resume.RunningCases;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * The rows of a RESUME. Cases that stand at the same place share a solution, and the totals and
 * percentiles of all places in a model come from one.
 */
public final class OpenCases {
  private final Scenario scenario;
  private final Request request;
  private final Selection.Rows rows;
  private final ColumnDemand columns;
  private final RecordWarnings recordWarnings = new RecordWarnings();
  private final List<CaseRecord> records;
  private final List<CaseState> caseStates;
  private final Map<CaseState, List<RowFigures>> solved = new HashMap<>();
  private final Map<CaseState, String> failures = new HashMap<>();
  private final List<MethodOutcome> answers = new ArrayList<>();
  private long solutions;

  OpenCases(Scenario scenario, Selection.Rows rows, ColumnDemand columns) {
    this.scenario = scenario;
    this.rows = rows;
    this.columns = columns;
    request = scenario.request();
    records = RunningCases.open(request);
    caseStates =
        scenario
            .runningCases(recordWarnings)
            .locate(records, record -> scenario.resuming(record).inputs());
    Options.Method method = request.options().method();
    if (rows == Selection.Rows.TOTAL
        && !columns.leaves().contains(Expression.Field.REACH)
        && (method == Options.Method.AUTO || method == Options.Method.EXACT)) {
      caseStates.stream()
          .distinct()
          .filter(CaseState.Tracked.class::isInstance)
          .map(CaseState.Tracked.class::cast)
          .collect(
              Collectors.groupingBy(
                  CaseState.Tracked::tracker, LinkedHashMap::new, Collectors.toList()))
          .forEach(this::solveTogether);
    }
  }

  /** For the scenario's one case, or else for all open ones. */
  public static ScenarioRows part(Scenario scenario, Selection.Rows rows, ColumnDemand columns) {
    CaseRecord one = scenario.resumed();
    if (one != null) {
      return ScenarioRows.of(scenario, rows, columns).with(Expression.Field.RECORD, one.name());
    }
    OpenCases cases = new OpenCases(scenario, rows, columns);
    if (cases.records.isEmpty()) {
      scenario
          .request()
          .warnings()
          .accept(
              Objects.requireNonNull(scenario.request().question().resume()).filter() != null
                  ? "No open case meets the condition."
                  : "No case is open." + RunningCases.hint(scenario.request()));
    }
    List<RowFigures> lines = new ArrayList<>();
    for (int i = 0; i < cases.records.size(); i++) {
      lines.addAll(cases.lines(i));
    }
    MethodOutcome answer = cases.finish();
    return new ScenarioRows(lines.iterator(), () -> answer, scenario);
  }

  List<CaseRecord> records() {
    return records;
  }

  List<CaseState> caseStates() {
    return caseStates;
  }

  /** How often a solver or the simulator has run. */
  long solutions() {
    return solutions;
  }

  private void solveTogether(CaseTracker tracker, List<CaseState.Tracked> places) {
    if (places.size() == 1 && !columns.demand().spread().isEmpty()) {
      // Alone, its method is chosen by the work that it takes.
      return;
    }
    solutions++;
    ResidualModels all = tracker.remaining(places.stream().map(CaseState.Tracked::belief).toList());
    Map<String, MethodOutcome> byStart =
        new MethodSelection(request.execution(), request.options()).fromEach(all, columns.demand());
    for (int i = 0; i < places.size(); i++) {
      MethodOutcome answer = byStart.get(all.starts().get(i));
      if (answer != null) {
        answers.add(answer);
        solved.put(places.get(i), List.of(AggregateRows.total(answer, columns, answer::reach)));
      }
    }
  }

  /** The rows of the case at this position. */
  List<RowFigures> lines(int position) {
    CaseRecord record = records.get(position);
    CaseState caseState = caseStates.get(position);
    request.execution().watchdog().check();
    List<RowFigures> lines = solved.computeIfAbsent(caseState, key -> solve(record, caseState));
    String failure = failures.get(caseState);
    if (failure != null) {
      recordWarnings.add(record, "there is no estimate. " + failure);
    }
    return lines.stream()
        .map(
            line ->
                new RowFigures(
                        () -> List.of(record.name(), line.key().get()),
                        line.leaves(),
                        line.drawing())
                    .with(Expression.Field.RECORD, record.name()))
        .toList();
  }

  /** One case that cannot finish does not keep the others from their answers. */
  private List<RowFigures> solve(CaseRecord record, CaseState caseState) {
    solutions++;
    try {
      ScenarioRows part =
          ScenarioRows.of(scenario.resuming(record).running(caseState.model()), rows, columns);
      List<RowFigures> lines = new ArrayList<>();
      part.lines().forEachRemaining(lines::add);
      answers.add(part.answer().get());
      return lines;
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      failures.put(caseState, e.detail());
      return rows == Selection.Rows.TOTAL
          ? List.of(new RowFigures(() -> "", leaf -> null, List::of))
          : List.of();
    }
  }

  /** Reports on single cases, and sums up all answers by the least certain of them. */
  MethodOutcome finish() {
    recordWarnings.report(request.warnings());
    Optional<MethodOutcome> loosest =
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
    return new MethodOutcome(
        solution,
        loosest.map(MethodOutcome::reason).orElse("There is nothing to solve."),
        answers.stream().map(MethodOutcome::reach).anyMatch(Objects::isNull)
            ? null
            : answers.stream()
                .map(MethodOutcome::reach)
                .filter(Objects::nonNull)
                .min(Comparator.comparingDouble(Figure::value))
                .orElse(null),
        answers.stream().mapToDouble(MethodOutcome::coverage).min().orElse(1),
        answers.stream().flatMap(answer -> answer.steered().stream()).distinct().toList());
  }
}
