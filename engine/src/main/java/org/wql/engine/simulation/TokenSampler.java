package org.wql.engine.simulation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.events.CaseRun;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.events.TimedVisit;
import org.wql.engine.events.VariateSource;
import org.wql.engine.model.Measure;
import org.wql.engine.net.NetElement;

/** Runs a net with tokens, and adds up what each run spent. */
final class TokenSampler implements Sampler {
  private static final int MOST_STEPS = 2_000_000;

  private final SimulationModel board;
  private final VariateSource dice;
  private final int measures;

  TokenSampler(SimulationModel board, List<Measure> measures, UniformRandomProvider random) {
    this.board = board;
    this.dice = new VariateSource(board, measures, random, UnaryOperator.identity());
    this.measures = measures.size();
  }

  @Override
  public boolean run(RunObservation observation) {
    CaseRun run = new CaseRun(board, dice, MOST_STEPS, observation::step);
    if (!run.run()) {
      if (observation.isTraced()) {
        run.visits().forEach(visit -> settle(visit, observation));
      }
      return false;
    }
    List<TimedVisit> visits = run.visits();
    observation.addTotal(0, board.ticks().value(visits.get(0).end));
    visits.forEach(visit -> settle(visit, observation));
    for (int measure = 1; measure < measures; measure++) {
      charge(visits, measure, observation);
    }
    return true;
  }

  /** A visit is cut off with its scope, which comes before it in the list. */
  private void settle(TimedVisit visit, RunObservation observation) {
    TimedVisit scope = visit.scope;
    if (scope != null) {
      visit.cutAway |= scope.cutAway;
      visit.end = scope.hasOwnTime ? visit.end : Math.min(visit.end, scope.end);
    }
    int element = shown(visit, observation);
    if (element >= 0) {
      observation.visit(element);
      double length = Double.isFinite(visit.end) ? visit.end - visit.start : 0;
      observation.spend(element, 0, board.ticks().value(length));
    }
  }

  private static void charge(List<TimedVisit> visits, int measure, RunObservation observation) {
    for (int i = visits.size() - 1; i >= 0; i--) {
      TimedVisit visit = visits.get(i);
      NetElement step = requireNonNull(visit.step);
      double cost = visit.cutAway ? 0 : step.has(measure) ? step.draw(measure) : visit.inside;
      visit.inside = 0;
      if (visit.scope == null) {
        observation.addTotal(measure, cost);
      } else {
        visit.scope.inside += cost;
      }
      int element = shown(visit, observation);
      if (element >= 0) {
        observation.spend(element, measure, cost);
      }
    }
  }

  /** The element in whose row a visit counts, or -1. */
  private static int shown(TimedVisit visit, RunObservation observation) {
    return visit.cutAway || !observation.wantsElements()
        ? -1
        : requireNonNull(visit.step).element();
  }
}
