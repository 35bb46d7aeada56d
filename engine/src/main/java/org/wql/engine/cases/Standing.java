package org.wql.engine.cases;

import java.util.List;
import java.util.Set;
import org.wql.engine.guard.GuardParser;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;
import org.wql.engine.resume.Tracker;
import org.wql.engine.resume.Whereabouts;
import org.wql.engine.rules.Inputs;
import org.wql.engine.rules.Model;
import org.wql.engine.rules.Problem;
import org.wql.engine.rules.Rules;
import org.wql.engine.rules.Unfolding;

/** Where a case stands. Cases with equal standings have the same future, and share one solution. */
public interface Standing {
  /** What remains. */
  Model model();

  /** The stored steps that can start now. */
  List<State> next();

  /** In a problem, which all methods can solve. */
  record Tracked(Tracker tracker, Whereabouts whereabouts) implements Standing {
    @Override
    public Model model() {
      return tracker.remaining(whereabouts);
    }

    @Override
    public List<State> next() {
      return tracker.next(whereabouts);
    }
  }

  /** Past its end. */
  record Finished(Workflow stored, GuardParser guards) implements Standing {
    @Override
    public Model model() {
      State end = new State("urn:wql:resumed:end", null, StateType.FINAL, null);
      Unfolding nothing = new Unfolding(stored, stored.with(List.of(end), List.of()), uri -> null);
      return new Problem(
          nothing, new Rules(nothing, new Inputs(List.of()), guards), end.uri(), Set.of(), false);
    }

    @Override
    public List<State> next() {
      return List.of();
    }
  }
}
