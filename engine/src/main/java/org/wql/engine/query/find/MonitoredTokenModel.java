package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;
import org.wql.engine.simulation.SampledModel;
import org.wql.engine.simulation.Sampler;

/**
 * A diagram that runs with tokens, in which a run succeeds if it makes a {@link OrderingProperty}.
 * An avoided state counts only if it lies on a way between the two ends, not if it merely runs
 * beside them.
 */
record MonitoredTokenModel(SampledModel model, OrderingProperty property) implements SampledModel {
  @Override
  public Sampler sampler(List<Measure> measures, UniformRandomProvider random) {
    Workflow stored = unfolding().stored();
    FlowGraph flow = FlowGraph.of(stored);
    int from = flow.number(stored.state(property.from()));
    int to = flow.number(stored.state(property.to()));
    BitSet between = new BitSet();
    between.set(from);
    between = flow.after(between);
    BitSet before = new BitSet();
    flow.addWithEarlier(to, before);
    between.and(before);
    MonitorTransition[] effects =
        new MonitorTransition[stored.states().size() + stored.transitions().size()];
    Arrays.fill(effects, MonitorTransition.NONE);
    between.stream().forEach(state -> effects[state] = property.effectOf(flow.state(state).uri()));
    effects[from] = property.effectOf(property.from());

    Sampler tokens = model.sampler(measures, random);
    return observation -> {
      Watch watch = new Watch(effects, to);
      observation.trace(tokens, effects.length, watch);
      return watch.passed;
    };
  }

  private static final class Watch implements IntConsumer {
    private final MonitorTransition[] effects;
    private final int to;
    private MonitorTransition effect = MonitorTransition.NONE;
    private boolean passed;

    Watch(MonitorTransition[] effects, int to) {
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
