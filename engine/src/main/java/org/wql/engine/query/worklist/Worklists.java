package org.wql.engine.query.worklist;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.CaseForecast;
import org.wql.engine.analysis.CaseForecasts;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Worklist;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** {@code SHOW WORKLIST}: the steps that can start now, for every open case. */
public final class Worklists {
  private static final List<Heading> COLUMNS =
      List.of(
          new Heading("record", Heading.Unit.PLAIN),
          new Heading("step", Heading.Unit.PLAIN),
          new Heading("role", Heading.Unit.PLAIN),
          new Heading("time", Heading.Unit.TIME));

  private Worklists() {}

  public static Result show(Worklist statement, Execution execution) {
    Workflow workflow =
        CallActivityExpansion.inline(
            execution.catalog().workflow(statement.workflow()),
            execution.catalog(),
            execution.limits(),
            theForecastsWarnOfIt -> {});
    StepRoles staffing = new StepRoles(workflow);
    Ref role = statement.role();
    Predicate<State> wanted = role == null ? step -> true : staffing.openTo(role);
    Set<String> warnings = new LinkedHashSet<>();
    // One activity in two methods is two states, but one piece of work.
    Map<List<@Nullable Object>, Row> rows = new LinkedHashMap<>();
    CaseForecasts forecasts = CaseForecasts.of(execution, statement.workflow(), warnings::add);
    for (CaseForecast forecast : forecasts.cases()) {
      for (State step :
          forecast.next().stream()
              .filter(wanted)
              .sorted(Comparator.comparing(State::label))
              .toList()) {
        List<@Nullable Object> values =
            Arrays.asList(
                forecast.record().name(), step.label(), staffing.roleOf(step), forecast.seconds());
        rows.putIfAbsent(values, new Row(values, () -> List.of(Trail.of(workflow, step))));
      }
    }
    Map<String, Object> info =
        Map.of(
            "method", forecasts.method().label(),
            "solutions", forecasts.solutions(),
            "warnings", List.copyOf(warnings));
    return new Result(COLUMNS, rows.values().iterator(), () -> info);
  }
}
