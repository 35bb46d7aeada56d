package org.wql.engine.simulation;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.model.Measure;

/** A model that can be run at random. */
public interface SampledModel extends RunnableModel {
  /** Why neither the path search nor the exact solver applies, as a sentence. */
  String whyOnlySimulated();

  /**
   * A sampler for one thread. Its runs may depend on nothing but the generator's next numbers.
   *
   * @param measures time, then the costs that are wanted
   */
  Sampler sampler(List<Measure> measures, UniformRandomProvider random);

  /** The error for a simulation in which no run succeeded. */
  WqlException cannotFinish();
}
