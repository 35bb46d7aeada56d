package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.wql.engine.base.Options;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Resume;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sources;
import org.wql.engine.resume.CaseState;
import org.wql.engine.solution.Figure;

/**
 * What a worklist needs to know of a workflow's open cases.
 *
 * @param cases one for each open case, ordered by name
 * @param solutions how often the model was solved for them
 * @param method the least certain of the methods that did it
 */
public record CaseForecasts(List<CaseForecast> cases, long solutions, Options.Method method) {
  private static final Expression TIME = new Expression.Amount(Measure.TIME);

  public static CaseForecasts of(Execution execution, Ref workflow, Consumer<String> warnings) {
    Question question =
        new Question(
            workflow,
            null,
            List.of(),
            false,
            Sources.NONE,
            new Resume(null, null, 0, SourcePosition.NONE),
            List.of(),
            Map.of());
    Scenario scenario = Scenario.of(RequestResolver.resolve(execution, question, warnings));
    OpenCases cases =
        new OpenCases(
            scenario,
            Selection.Rows.TOTAL,
            new ColumnDemand(Stream.of(TIME), Selection.Rows.TOTAL, new TreeSet<>()));
    Map<CaseState, List<State>> next = new HashMap<>();
    List<CaseForecast> forecasts = new ArrayList<>();
    Uncertainty uncertainty = new Uncertainty();
    for (int i = 0; i < cases.records().size(); i++) {
      Figure time = ColumnEvaluator.number(cases.lines(i).get(0).leaves().apply(TIME));
      uncertainty.note("time", time);
      forecasts.add(
          new CaseForecast(
              cases.records().get(i),
              next.computeIfAbsent(cases.caseStates().get(i), CaseState::next),
              time == null ? null : time.value()));
    }
    MethodOutcome answer = cases.finish();
    ScenarioRows all = new ScenarioRows(Collections.emptyIterator(), () -> answer, scenario);
    if (EstimateInfo.of(List.of(all), uncertainty, List.of()).get("warnings")
        instanceof List<?> said) {
      said.forEach(warning -> warnings.accept(warning.toString()));
    }
    return new CaseForecasts(forecasts, cases.solutions(), answer.solution().method());
  }
}
