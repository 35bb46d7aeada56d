package org.wql.engine.resume;

import java.util.List;
import java.util.Set;
import org.wql.engine.base.GuardParser;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;

/** Where a case stands. Cases in equal states have the same future, and share one solution. */
public interface CaseState {
  /** What remains. */
  RunnableModel model();

  /** The stored steps that can start now. */
  List<State> next();

  /** In a problem, which all methods can solve. */
  record Tracked(CaseTracker tracker, BeliefState belief) implements CaseState {
    @Override
    public RunnableModel model() {
      return tracker.remaining(belief);
    }

    @Override
    public List<State> next() {
      return tracker.next(belief);
    }
  }

  /** Past its end. */
  record Finished(Workflow stored, GuardParser guards) implements CaseState {
    @Override
    public RunnableModel model() {
      State end = new State("urn:wql:resumed:end", null, StateType.FINAL, null);
      Unfolding nothing = new Unfolding(stored, stored.with(List.of(end), List.of()), uri -> null);
      return new Problem(
          nothing,
          new ChoiceRules(nothing, new Inputs(List.of()), guards),
          end.uri(),
          Set.of(),
          false);
    }

    @Override
    public List<State> next() {
      return List.of();
    }
  }
}
