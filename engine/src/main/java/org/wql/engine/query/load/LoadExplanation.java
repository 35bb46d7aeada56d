package org.wql.engine.query.load;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.wql.engine.analysis.ExplainedInputs;
import org.wql.engine.analysis.ExplainedLoad;
import org.wql.engine.base.WqlText;
import org.wql.engine.load.Experiment;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.load.OfferedLoad;
import org.wql.engine.model.Resource;
import org.wql.engine.plan.Horizon;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** EXPLAIN under load: how it would be simulated, and each value with its source. Nothing runs. */
final class LoadExplanation {
  private final LoadScenario scenario;

  private final String prefix;
  private final List<Row> rows;

  private LoadExplanation(LoadScenario scenario, List<Row> rows) {
    this.scenario = scenario;
    this.rows = rows;

    prefix = scenario.scenario().name() == null ? "" : scenario.scenario().name() + ": ";
  }

  static Result of(LoadSolver solver, Collection<String> warnings) {
    List<Row> rows = new ArrayList<>();
    for (LoadScenario scenario : solver.scenarios()) {
      Experiment.inScenario(
          scenario,
          () ->
              new LoadExplanation(scenario.requireArrivals(solver.horizon()), rows)
                  .explain(solver));
      if (solver.horizon().isLongRun() && scenario.offeredLoad().isExcessive()) {
        warnings.add(scenario.offeredLoad().excess().detail());
      }
    }
    return Result.of(Heading.plain("input", "value", "source"), rows, List.copyOf(warnings));
  }

  private void explain(LoadSolver solver) {
    Horizon horizon = solver.horizon();
    add(
        "method",
        solver.simulates() ? "simulation" : "exact",
        !solver.simulates()
            ? "Sizes and loads follow from the visits of one case."
            : horizon.isLongRun()
                ? "Independent replications go on, after a warm-up, until they agree to the precision."
                : "Independent replications start empty, and follow each case to its end.");
    add(
        "STARTING",
        horizon.startIn(scenario.load().zone()).toOffsetDateTime().toString(),
        horizon.start().equals(Horizon.DEFAULT_START) ? "default" : "query");
    rows.addAll(ExplainedInputs.rows(scenario.scenario(), solver.wanted().measures(), prefix));
    rows.addAll(ExplainedLoad.rows(scenario.scenario(), prefix, true));
    for (Resource resource : scenario.load().resources()) {
      add(
          "load(" + WqlText.name(resource.name()) + ")",
          OfferedLoad.percent(scenario.offeredLoad().of(resource.name())),
          "The work offered, divided by the time on shift.");
    }
  }

  private void add(String input, String value, String source) {
    rows.add(Row.of(prefix + input, value, source));
  }
}
