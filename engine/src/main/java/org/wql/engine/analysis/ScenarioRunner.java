package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.wql.engine.base.WqlText;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.result.Result;

/**
 * Answers one question under several scenarios: those that COMPARE names, or those that SENSITIVITY
 * makes by moving one input at a time. Each lies on top of the query's records and WHERE block.
 */
public final class ScenarioRunner {
  private final Scenario base;
  private final List<Scenario> scenarios;
  private final List<Estimate.NamedScenario> compared;
  private final Collection<String> warnings;

  /**
   * @param compared empty for the one scenario of a query without COMPARE
   * @param warnings where the request's warnings gather
   */
  public ScenarioRunner(
      Scenario base, List<Estimate.NamedScenario> compared, Collection<String> warnings) {
    this.base = base;
    this.compared = compared;
    this.warnings = warnings;
    scenarios =
        compared.isEmpty()
            ? List.of(base)
            : compared.stream()
                .map(
                    each ->
                        base.with(
                            each.name(), "scenario " + WqlText.name(each.name()), each.facts()))
                .toList();
  }

  public List<Scenario> scenarios() {
    return scenarios;
  }

  /** The costs that some element carries in some scenario, in order. */
  public SortedSet<String> costs() {
    SortedSet<String> costs = new TreeSet<>();
    scenarios.forEach(scenario -> costs.addAll(scenario.costs()));
    return costs;
  }

  /** The rows of each scenario, in the order of the query. */
  public List<ScenarioRows> solve(ScenarioSolver solver) {
    List<ScenarioRows> solved = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      ScenarioRows rows = solver.solve(scenario);
      solved.add(
          scenario.name() == null ? rows : rows.with(Expression.Field.SCENARIO, scenario.name()));
    }
    warnOfIneffectiveFacts(solver);
    return solved;
  }

  /** A fact of the WHERE block counts if it does in any scenario. */
  private void warnOfIneffectiveFacts(ScenarioSolver solver) {
    List<Fact> shared = base.request().question().facts();
    IneffectiveFacts.find(shared, Scenario.WHERE, scenarios, solver).forEach(warnings::add);
    for (int i = 0; i < compared.size(); i++) {
      String name = WqlText.name(compared.get(i).name());
      IneffectiveFacts.find(
              compared.get(i).facts(), "scenario " + name, List.of(scenarios.get(i)), solver)
          .forEach(warning -> warnings.add("Scenario " + name + ": " + warning));
    }
  }

  /** The rows of all scenarios as one table, with differences, ORDER BY and LIMIT. */
  public Result table(Selection selection, ScenarioSolver solver) {
    List<ScenarioRows> solved = solve(solver);
    return new ScenarioTable(selection, base.request(), solved)
        .result(uncertainty -> solver.info(solved, uncertainty, warnings));
  }

  /** The result with each input moved down and up, the widest swing first. */
  public Result sensitivity(Sensitivity plan, ScenarioSolver solver) {
    return new OneWaySensitivity(plan, solve(solver).get(0), solver, warnings).result();
  }
}
