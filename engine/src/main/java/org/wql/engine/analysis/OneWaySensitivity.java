package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.solution.Figure;

/**
 * One-way sensitivity analysis, the table behind a tornado diagram (Eschenbach 1992): each input
 * moves down and up while the others stay. It costs at most two solutions for each input.
 */
final class OneWaySensitivity {
  private record Swing(
      MovableInput input, @Nullable Figure low, @Nullable Figure high, boolean overloads) {
    double width(double base) {
      return overloads
          ? Double.POSITIVE_INFINITY
          : Math.abs((high == null ? base : high.value()) - (low == null ? base : low.value()));
    }
  }

  private final Sensitivity plan;
  private final Scenario base;
  private final ScenarioSolver solver;
  private final ScenarioSolver variations;
  private final Collection<String> warnings;
  private final @Nullable Figure result;

  /** The inputs whose move leaves no long run, which is the widest swing there is. */
  private final Set<MovableInput> overloading = new HashSet<>();

  /** The baseline, and the first variation that needed another method. */
  private final List<ScenarioRows> reported = new ArrayList<>();

  OneWaySensitivity(
      Sensitivity plan, ScenarioRows baseline, ScenarioSolver solver, Collection<String> warnings) {
    this.plan = plan;
    this.base = baseline.scenario();
    this.solver = solver;
    this.warnings = warnings;

    result = figure(baseline);
    variations = solver.forVariationsOf(baseline);
    reported.add(baseline);
  }

  private @Nullable Figure figure(ScenarioRows total) {
    return ColumnEvaluator.number(
        new ColumnEvaluator(Map.of()).value(plan.result(), total.lines().next()));
  }

  Result result() {
    double middle = result == null ? 0 : result.value();
    List<Swing> swings =
        solver.inputs(base).stream()
            .map(
                input ->
                    new Swing(
                        input,
                        moved(input, -plan.by()),
                        moved(input, plan.by()),
                        overloading.contains(input)))
            .sorted(Comparator.comparingDouble(swing -> -swing.width(middle)))
            .limit(Objects.requireNonNullElse(plan.limit(), Long.MAX_VALUE))
            .toList();
    Uncertainty uncertainty = new Uncertainty();
    List<Row> rows = new ArrayList<>();
    for (Swing swing : swings) {
      uncertainty.countRow();
      uncertainty.note("low", swing.low());
      uncertainty.note("high", swing.high());
      MovableInput input = swing.input();
      rows.add(
          new Row(
              Row.of(
                      input.name(),
                      input.mean(),
                      ColumnEvaluator.plain(swing.low()),
                      ColumnEvaluator.plain(swing.high()))
                  .values(),
              () -> input.drawing(base.request().workflow())));
    }
    Map<String, Object> info = new LinkedHashMap<>(solver.info(reported, uncertainty, warnings));
    Object shown = ColumnEvaluator.plain(result);
    if (shown != null) {
      info.put("base", shown);
    }
    Heading.Unit unit = ColumnEvaluator.unit(plan.result());
    List<Heading> columns =
        List.of(
            new Heading("input", Heading.Unit.PLAIN),
            new Heading("value", Heading.Unit.PLAIN),
            new Heading("low", unit),
            new Heading("high", unit));
    return new Result(columns, rows.iterator(), () -> info);
  }

  private @Nullable Figure moved(MovableInput input, double share) {
    if (!solver.dependsOn(input)) {
      return result;
    }
    try {
      ScenarioRows rows = variations.solveMoved(base, input, share);
      if (reported.size() == 1 && method(rows) != method(reported.get(0))) {
        reported.add(rows);
      }
      return figure(rows);
    } catch (WqlException e) {
      if (e.code() == ErrorCode.OVERLOAD) {
        overloading.add(input);
      } else if (e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      warnings.add(
          "With "
              + input.name()
              + (share < 0 ? " lower" : " higher")
              + (e.code() == ErrorCode.OVERLOAD
                  ? ", the resources cannot keep up."
                  : ", no run gets to the end."));
      return null;
    }
  }

  private static Options.Method method(ScenarioRows rows) {
    return rows.answer().get().solution().method();
  }
}
