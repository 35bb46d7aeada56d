package org.wql.engine.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlText;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/** What an estimate says beside its rows. */
public final class EstimateInfo {
  private static final double FULL_COVERAGE = 0.99;

  private EstimateInfo() {}

  /**
   * Of several scenarios, the least certain method, the lowest coverage and reach, and all runs.
   */
  public static Map<String, Object> of(
      List<ScenarioRows> parts, Uncertainty uncertainty, Collection<String> earlier) {
    Set<String> warnings = new LinkedHashSet<>(earlier);
    Map<String, Object> info = new LinkedHashMap<>();
    List<MethodOutcome> answers = parts.stream().map(part -> part.answer().get()).toList();
    boolean simulated = false;
    for (int i = 0; i < answers.size(); i++) {
      MethodOutcome answer = answers.get(i);
      Solution solution = answer.solution();
      Figure reach = answer.reach();
      simulated |=
          solution.method() == Options.Method.SIMULATION || (reach != null && reach.error() > 0);
      info.merge(
          "method", solution.method().label(), (one, other) -> one.equals("exact") ? other : one);
      info.merge(
          "coverage", answer.coverage(), (one, other) -> Math.min((Double) one, (Double) other));
      if (reach != null) {
        info.merge("reach", reach.value(), (one, other) -> Math.min((Double) one, (Double) other));
      }
      if (solution.method() != Options.Method.EXACT) {
        info.merge(
            solution.method() == Options.Method.PATHS ? "paths" : "samples",
            solution.count(),
            (one, other) -> (Long) one + (Long) other);
      }
      Scenario scenario = parts.get(i).scenario();
      String prefix =
          scenario.name() == null ? "" : "Scenario " + WqlText.name(scenario.name()) + ": ";
      warnings(answer, scenario.request().options())
          .forEach(warning -> warnings.add(prefix + warning));
    }
    uncertainty.addTo(info, simulated, warnings);
    info.put("warnings", List.copyOf(warnings));
    return info;
  }

  private static List<String> warnings(MethodOutcome answer, Options options) {
    Solution solution = answer.solution();
    List<String> warnings = new ArrayList<>(solution.warnings());
    if (solution.method() == Options.Method.SIMULATION && options.method() == Options.Method.AUTO) {
      warnings.add("This answer is simulated. " + answer.reason());
    }
    if (!answer.steered().isEmpty()) {
      warnings.add(
          "Steering towards the end changed the choice at "
              + InputWarnings.listed(answer.steered())
              + ". GIVEN REACHED counts only the runs that get there by themselves.");
    }
    if (answer.coverage() < FULL_COVERAGE) {
      String share =
          WqlText.number(new BigDecimal(100 * answer.coverage(), new MathContext(3)).doubleValue())
              + "%";
      warnings.add(
          solution.method() == Options.Method.PATHS
              ? "The coverage is "
                  + share
                  + ": the other runs take paths that are not listed, or fail. No figure is scaled up for them."
              : "The coverage is "
                  + share
                  + ": the other runs get stuck, never end, or end elsewhere. No figure is scaled up for them; GIVEN REACHED leaves them out.");
    }
    return warnings;
  }
}
