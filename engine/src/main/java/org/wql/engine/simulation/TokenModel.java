package org.wql.engine.simulation;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.events.DeadlockSampler;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.model.Measure;

/** A diagram that runs with tokens, since its concurrency does not nest. */
public record TokenModel(
    Unfolding unfolding,
    boolean givenReached,
    String whyOnlySimulated,
    SimulationModel model,
    DeadlockSampler sampler)
    implements SampledModel {
  @Override
  public Sampler sampler(List<Measure> measures, UniformRandomProvider random) {
    return new TokenSampler(model, measures, random);
  }

  @Override
  public WqlException cannotFinish() {
    return new WqlException(ErrorCode.CANNOT_FINISH, sampler.failure());
  }
}
