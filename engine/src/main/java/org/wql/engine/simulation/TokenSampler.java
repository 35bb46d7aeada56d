package org.wql.engine.simulation;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.events.CaseRun;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.events.TimedVisit;
import org.wql.engine.events.VariateSource;
import org.wql.engine.events.VisitLog;
import org.wql.engine.model.Measure;
import org.wql.engine.numbers.Ticks;

/** Runs a net with tokens, and adds up what each run spent. Time is the first measure. */
final class TokenSampler implements Sampler {
  private final Ticks ticks;
  private final VariateSource variates;
  private final int measures;

  TokenSampler(SimulationModel model, List<Measure> measures, UniformRandomProvider random) {
    this.ticks = model.ticks();
    this.variates =
        new VariateSource(
            model, measures.subList(1, measures.size()), random, UnaryOperator.identity());
    this.measures = measures.size();
  }

  @Override
  public boolean run(RunObservation observation) {
    boolean elements = observation.wantsElements();
    CaseRun run = new CaseRun(variates, elements, CaseRun.MOST_STEPS, observation::step);
    boolean succeeded = run.run();
    VisitLog log = run.log();
    for (int i = 0; elements && (succeeded || observation.isTraced()) && i < log.size(); i++) {
      TimedVisit visit = log.get(i);
      if (visit.element() >= 0) {
        observation.visit(visit.element());
        observation.spend(visit.element(), 0, ticks.value(visit.length()));
      }
    }
    if (succeeded) {
      observation.addTotal(0, ticks.value(log.get(0).length()));
      for (int measure = 1; measure < measures; measure++) {
        charge(log, measure, observation);
      }
    }
    return succeeded;
  }

  private static void charge(VisitLog log, int measure, RunObservation observation) {
    VisitLog.CostConsumer byElement =
        (visit, cost) -> {
          if (observation.wantsElements() && log.get(visit).element() >= 0) {
            observation.spend(log.get(visit).element(), measure, cost);
          }
        };
    observation.addTotal(measure, log.drawCosts(measure - 1, byElement));
  }
}
