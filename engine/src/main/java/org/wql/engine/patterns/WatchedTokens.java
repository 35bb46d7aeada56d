package org.wql.engine.patterns;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.flow.Flow;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;
import org.wql.engine.rules.Unfolding;
import org.wql.engine.simulation.Sampler;
import org.wql.engine.simulation.Simulated;

/**
 * A diagram that runs with tokens, in which a run succeeds if it makes a {@link Passage}. An
 * avoided state counts only if it lies on a way between the two ends, not if it merely runs beside
 * them.
 */
record WatchedTokens(Simulated model, Passage passage) implements Simulated {
  @Override
  public Sampler sampler(List<Measure> measures, UniformRandomProvider random) {
    Workflow stored = unfolding().stored();
    Flow flow = Flow.of(stored);
    int from = flow.number(stored.state(passage.from()));
    int to = flow.number(stored.state(passage.to()));
    BitSet between = new BitSet();
    between.set(from);
    between = flow.after(between);
    BitSet before = new BitSet();
    flow.addWithEarlier(to, before);
    between.and(before);
    Effect[] effects = new Effect[stored.states().size() + stored.transitions().size()];
    Arrays.fill(effects, Effect.NONE);
    between.stream().forEach(state -> effects[state] = passage.effectOf(flow.state(state).uri()));
    effects[from] = passage.effectOf(passage.from());

    Sampler tokens = model.sampler(measures, random);
    return observation -> {
      Watch watch = new Watch(effects, to);
      observation.trace(tokens, effects.length, watch);
      return watch.passed;
    };
  }

  private static final class Watch implements IntConsumer {
    private final Effect[] effects;
    private final int to;
    private Effect effect = Effect.NONE;
    private boolean passed;

    Watch(Effect[] effects, int to) {
      this.effects = effects;
      this.to = to;
    }

    @Override
    public void accept(int element) {
      passed |= element == to && effect.arms();
      effect = effect.then(effects[element]);
    }
  }

  @Override
  public String whyOnlySimulated() {
    return model.whyOnlySimulated();
  }

  @Override
  public WqlException cannotFinish() {
    return new WqlException(ErrorCode.CANNOT_FINISH, "No run passes the two states in order.");
  }

  @Override
  public Unfolding unfolding() {
    return model.unfolding();
  }

  @Override
  public boolean givenReached() {
    return true;
  }
}
