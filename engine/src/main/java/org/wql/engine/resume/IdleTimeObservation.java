package org.wql.engine.resume;

import java.math.BigDecimal;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.numbers.DiscreteDistribution;
import org.wql.engine.numbers.Distribution;

/**
 * Looks for what each thread is busy with after some time in which no step was done. That is the
 * first thing on its way that takes time, given that it lasts longer. A wait that cannot last so
 * long is over after its longest length.
 */
record IdleTimeObservation(TransitionModel transitionModel) implements FilterObservation {
  /** The rest of a step that should be over by now. */
  static final Value OVERDUE = new Value.Constant(0);

  /** Below this, a continuous distribution's tail is too thin to compute with. */
  private static final double THINNEST_TAIL = 2e-6;

  @Override
  public Reaction meet(int element, double seconds) {
    Value time = transitionModel.scopeTree().element(element).values().time();
    double longest = time == null ? 0 : longest(time);
    double survival = time == null || longest <= seconds ? 0 : survival(time, seconds);
    if (time != null && survival > 0) {
      return Reaction.stop(
          new ThreadPosition(element, rest(time, seconds)), Likelihood.of(survival));
    } else if (transitionModel.isStep(element)
        || longest > seconds
        || (time != null && transitionModel.scopeTree().isScope(element))) {
      return Reaction.stop(new ThreadPosition(element, OVERDUE), Likelihood.OVERDUE);
    }
    return Reaction.pass(
        longest > 0 && transitionModel.stored(element) == null
            ? Likelihood.DELAYED
            : Likelihood.CERTAIN,
        seconds - longest);
  }

  @Override
  public boolean movesEveryThread() {
    return true;
  }

  private static double survival(Value time, double seconds) {
    if (time instanceof Value.Exponential exponential) {
      return Math.max(Double.MIN_NORMAL, Math.exp(-seconds / exponential.mean()));
    }
    Distribution distribution = Distribution.of(time, Measure.TIME);
    double survival = 1 - distribution.below(0, seconds);
    return survival < THINNEST_TAIL && distribution.discrete() == null ? 0 : survival;
  }

  /** The time less the seconds, given that it is longer. */
  private static Value rest(Value time, double seconds) {
    if (time instanceof Value.Exponential) {
      return time;
    } else if (time instanceof Value.Constant constant) {
      return new Value.Constant(
          BigDecimal.valueOf(constant.number())
              .subtract(BigDecimal.valueOf(seconds))
              .doubleValue());
    } else if (time instanceof Value.Uniform uniform) {
      return new Value.Uniform(Math.max(0, uniform.min() - seconds), uniform.max() - seconds);
    }
    return new Value.Scaled(
        new Value.Truncated(time, Math.nextUp(seconds), Double.POSITIVE_INFINITY), 1, -seconds);
  }

  private static double longest(Value time) {
    DiscreteDistribution discrete = Distribution.of(time, Measure.TIME).discrete();
    if (discrete != null) {
      return discrete.value(discrete.size() - 1);
    } else if (time instanceof Value.Uniform uniform) {
      return uniform.max();
    } else if (time instanceof Value.Triangular triangular) {
      return triangular.max();
    } else if (time instanceof Value.Truncated truncated) {
      return Math.min(truncated.max(), longest(truncated.value()));
    } else if (time instanceof Value.Scaled scaled && scaled.factor() > 0) {
      return scaled.offset() + scaled.factor() * longest(scaled.value());
    } else if (time instanceof Value.Mixture mixture) {
      return mixture.parts().stream()
          .filter(part -> part.weight() > 0)
          .mapToDouble(part -> longest(part.value()))
          .max()
          .orElseThrow();
    }
    return Double.POSITIVE_INFINITY;
  }
}
