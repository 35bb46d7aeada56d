package org.wql.engine.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/**
 * A generator that starts anew for each batch or replication, under the samplers that were built on
 * it. A stream depends on the seed and its number alone, so it does not matter which thread runs
 * it.
 */
public final class SeededRandom implements UniformRandomProvider {
  private XoRoShiRo128PlusPlus source = new XoRoShiRo128PlusPlus(1, 1);

  public void restart(long seed, long stream) {
    SplitMix64 seeds = new SplitMix64(new SplitMix64(seed).next() + stream);
    source = new XoRoShiRo128PlusPlus(seeds.next(), seeds.next());
  }

  @Override
  public long nextLong() {
    return source.next();
  }
}
