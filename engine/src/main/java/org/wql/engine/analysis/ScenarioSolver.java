package org.wql.engine.analysis;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Setting;

/** How a {@link ScenarioRunner} gets the figures of one scenario. */
public interface ScenarioSolver {
  /**
   * The rows of a scenario. A row may answer a whole {@link Expression.Delta} itself, as a paired
   * simulation can with a narrower interval; otherwise the two figures are subtracted.
   */
  ScenarioRows solve(Scenario scenario);

  /** The solver for SENSITIVITY's many variations of a scenario, which may be less precise. */
  default ScenarioSolver forVariationsOf(ScenarioRows baseline) {
    return this;
  }

  /** The rows of a scenario with one input changed by a share of itself. */
  default ScenarioRows solveMoved(Scenario scenario, MovableInput input, double share) {
    return solve(input.movedIn(scenario, share));
  }

  /** The inputs that SENSITIVITY moves. */
  default List<? extends MovableInput> inputs(Scenario scenario) {
    return ScenarioInput.of(scenario);
  }

  /** False where moving the input cannot change the result, which saves two solutions. */
  default boolean dependsOn(MovableInput input) {
    return true;
  }

  /**
   * Why the rows of a solved scenario cannot depend on a setting, as a clause after "since"; null
   * if they may. What holds for every solver need not be said.
   */
  default @Nullable String whyUnused(Scenario scenario, Setting setting) {
    return null;
  }

  /** What the answer says beside its rows, once they are read. */
  default Map<String, Object> info(
      List<ScenarioRows> solved, Uncertainty uncertainty, Collection<String> warnings) {
    return EstimateInfo.of(solved, uncertainty, warnings);
  }
}
