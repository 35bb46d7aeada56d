package org.wql.engine.bpmn;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.rules.Unfolding;
import org.wql.engine.simulation.Sampler;
import org.wql.engine.simulation.Simulated;

/** A diagram that runs with tokens, since its concurrency does not nest. */
record TokenModel(
    Unfolding unfolding, boolean givenReached, String whyOnlySimulated, Board board, Probe probe)
    implements Simulated {
  @Override
  public Sampler sampler(List<Measure> measures, UniformRandomProvider random) {
    return new TokenSampler(board, measures, random);
  }

  @Override
  public WqlException cannotFinish() {
    return new WqlException(ErrorCode.CANNOT_FINISH, probe.failure());
  }
}
