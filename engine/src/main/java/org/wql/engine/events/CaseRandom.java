package org.wql.engine.events;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Gives each case a stream of random numbers of its own, so that a case draws the same times and
 * choices in every scenario (common random numbers). Samplers are bound to this one object, which
 * runs SplitMix64 (Steele, Lea and Flood, 2014) on the state of the case that is moving.
 */
final class CaseRandom implements UniformRandomProvider {
  private static final long GAMMA = 0x9e3779b97f4a7c15L;

  long state;

  /** The state with which the stream with this number starts. */
  static long substream(long seed, long number) {
    return mix(mix(seed) + GAMMA * number);
  }

  @Override
  public long nextLong() {
    state += GAMMA;
    return mix(state);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
