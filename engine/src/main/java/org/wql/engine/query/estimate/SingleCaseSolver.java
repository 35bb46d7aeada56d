package org.wql.engine.query.estimate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.AggregateRows;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.MeanUpdates;
import org.wql.engine.analysis.MethodOutcome;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.MovableInput;
import org.wql.engine.analysis.OpenCases;
import org.wql.engine.analysis.PassedElements;
import org.wql.engine.analysis.RowFigures;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioInput;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.ScenarioSolver;
import org.wql.engine.base.Options;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.plan.Selection;
import org.wql.engine.solution.Solution;

/** Solves a scenario for one case that has the workflow to itself, from its start or resumed. */
final class SingleCaseSolver implements ScenarioSolver {
  /** Each input takes two more simulations, which all use the same random numbers. */
  private static final long MOST_SAMPLES_PER_VARIATION = 50_000;

  /** The middle of coarse bounds is close enough to rank the inputs, and ten times as quick. */
  private static final double PRECISION_OF_VARIATIONS = 0.01;

  private final Selection.Rows rows;
  private final ColumnDemand columns;
  private final Map<Scenario, PassedElements> passed = new HashMap<>();

  SingleCaseSolver(Selection.Rows rows, ColumnDemand columns) {
    this.rows = rows;
    this.columns = columns;
  }

  List<Measure> measures() {
    return columns.demand().measures();
  }

  @Override
  public ScenarioRows solve(Scenario scenario) {
    return scenario.request().question().resume() == null
        ? ScenarioRows.of(scenario, rows, columns)
        : OpenCases.part(scenario, rows, columns);
  }

  @Override
  public @Nullable String whyUnused(Scenario scenario, Setting setting) {
    Measure measure =
        setting instanceof Setting.ScaleSetting scale ? scale.measure() : Measure.TIME;
    measure = setting instanceof Setting.AmountSetting amount ? amount.measure() : measure;
    if (!measures().contains(measure)) {
      String mistyped =
          Suggestions.ifMistyped(
              measure.name(), columns.asked().stream().map(Measure::name).toList());
      return "no column asks for the cost "
          + WqlText.quoted(measure.name())
          + (mistyped.isEmpty() ? "" : "." + mistyped);
    }
    return passed.computeIfAbsent(scenario, PassedElements::new).whyNotPassed(setting);
  }

  @Override
  public boolean dependsOn(MovableInput input) {
    return !(input instanceof ScenarioInput own)
        || own.measure() == null
        || measures().contains(own.measure());
  }

  @Override
  public ScenarioSolver forVariationsOf(ScenarioRows baseline) {
    Request request = baseline.scenario().request();
    Options options = coarser(request.options(), baseline.answer().get().solution());
    MethodSelection methods = new MethodSelection(request.execution(), options);
    MeanUpdates updates = MeanUpdates.of(baseline, columns, options);
    return new ScenarioSolver() {
      @Override
      public ScenarioRows solve(Scenario scenario) {
        MethodOutcome outcome = methods.solve(scenario.model(), columns.demand());
        RowFigures total =
            AggregateRows.total(
                outcome,
                columns,
                () ->
                    outcome.reach() != null
                        ? outcome.reach()
                        : methods.success(scenario.unsteered().model()).reach());
        return new ScenarioRows(List.of(total).iterator(), () -> outcome, scenario);
      }

      @Override
      public ScenarioRows solveMoved(Scenario scenario, MovableInput input, double share) {
        ScenarioRows updated =
            updates != null && input instanceof ScenarioInput own
                ? updates.moved(own, share)
                : null;
        return updated != null ? updated : solve(input.movedIn(scenario, share));
      }
    };
  }

  private static Options coarser(Options asked, Solution baseline) {
    Options options =
        asked.isSet("precision") ? asked : asked.with(Map.of("precision", PRECISION_OF_VARIATIONS));
    if (options.isSet("samples")) {
      return options;
    }
    return options.with(
        baseline.method() == Options.Method.SIMULATION
            ? Map.of(
                "samples",
                Math.min(MOST_SAMPLES_PER_VARIATION, baseline.count()),
                "method",
                "simulation")
            : Map.of("samples", MOST_SAMPLES_PER_VARIATION));
  }
}
