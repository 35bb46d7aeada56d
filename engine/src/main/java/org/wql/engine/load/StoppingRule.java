package org.wql.engine.load;

import java.util.List;

/** Decides from the samples so far how much longer an experiment has to go on. */
public interface StoppingRule {
  /**
   * By which factor the samples have to grow; 1 or less if they are enough.
   *
   * @param affordable the greatest factor that the limit on work allows
   */
  double growth(List<LoadSample> samples, double affordable);

  /** Whether the question is answered although the long run may not have been reached. */
  default boolean isMoot(List<LoadSample> samples) {
    return false;
  }

  /** The fewest cases that an answer rests on. */
  long fewestCases();
}
