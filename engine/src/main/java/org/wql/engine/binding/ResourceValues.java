package org.wql.engine.binding;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;

/**
 * The time and cost of a step when its case runs alone. It takes each of its alternatives in
 * proportion to how many such steps that one could serve at once, and pays for the time it works.
 */
public final class ResourceValues {
  private static final double HOUR = 3600;

  private record Alone(Workflow workflow) {}

  private ResourceValues() {}

  /** The workflow with the times and pay of its resources in its states' values. */
  public static Workflow alone(Workflow workflow) {
    return workflow.load().needs().isEmpty()
        ? workflow
        : workflow
            .derived(Alone.class, stored -> new Alone(fold(Unfolding.none(stored), stored.load())))
            .workflow();
  }

  /** The result has no load model, since its values hold all that matters of it. */
  static Workflow fold(Unfolding valued, LoadModel load) {
    Workflow workflow = valued.workflow();
    List<State> states = new ArrayList<>();
    for (State state : workflow.states()) {
      String stored = valued.standsFor().apply(state.uri());
      Need need = stored == null ? null : load.needs().get(stored);
      boolean isStep = workflow.children(state.uri()).isEmpty();
      states.add(
          need == null ? state : state.withValues(values(state.values(), need, load, isStep)));
    }
    return new Workflow(
        workflow.id(), workflow.origin(), states, workflow.transitions(), workflow.attributes());
  }

  /** A composite's pay is left out: a cost of its own would hide those inside it. */
  private static Values values(Values own, Need need, LoadModel load, boolean isStep) {
    Value ownTime = requireNonNullElse(own.time(), new Value.Constant(0));
    Function<Need.Alternative, Value> time = each -> requireNonNullElse(need.time(each), ownTime);
    Values values = need.times().isEmpty() ? own : own.with(Measure.TIME, mixed(need, load, time));
    if (!isStep || !isPaid(need, load)) {
      return values;
    }
    Value cost = requireNonNullElse(own.get(Measure.PAY), new Value.Constant(0));
    return values.with(
        Measure.PAY,
        mixed(need, load, each -> paid(cost, time.apply(each), need.payPerHour(each, load))));
  }

  public static boolean isPaid(Need need, LoadModel load) {
    return need.alternatives().stream().anyMatch(each -> need.payPerHour(each, load) != 0);
  }

  /** The share of each alternative, in their order. */
  public static double[] shares(Need need, LoadModel load) {
    double[] weights = weights(need, load);
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  private static double[] weights(Need need, LoadModel load) {
    double[] weights =
        need.alternatives().stream()
            .mapToDouble(
                each ->
                    each.claims().stream()
                        .mapToInt(claim -> atOnce(claim, load))
                        .min()
                        .orElseThrow())
            .toArray();
    if (Arrays.stream(weights).sum() == 0) {
      Arrays.fill(weights, 1);
    }
    return weights;
  }

  private static int atOnce(Need.Claim claim, LoadModel load) {
    Resource resource = load.resource(claim.resource());
    return resource == null ? 0 : resource.size() / claim.units();
  }

  private static Value mixed(Need need, LoadModel load, Function<Need.Alternative, Value> value) {
    double[] weights = weights(need, load);
    Map<Value, Double> parts = new LinkedHashMap<>();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        parts.merge(value.apply(need.alternatives().get(i)), weights[i], Double::sum);
      }
    }
    return parts.size() == 1
        ? parts.keySet().iterator().next()
        : new Value.Mixture(
            parts.entrySet().stream()
                .map(part -> new Value.Mixture.Part(part.getValue(), part.getKey()))
                .toList());
  }

  /** Where both vary, the one that varies less counts with its mean: see {@link #losesSpread}. */
  private static Value paid(Value cost, Value time, double perHour) {
    if (perHour == 0) {
      return cost;
    }
    Distribution own = Distribution.of(cost, Measure.PAY);
    Distribution seconds = Distribution.of(time, Measure.TIME);
    if (cost instanceof Value.Constant && time instanceof Value.Constant) {
      return new Value.Constant(own.mean() + perHour * seconds.mean() / HOUR);
    }
    return own.variance() > seconds.variance() * Math.pow(perHour / HOUR, 2)
        ? new Value.Scaled(cost, 1, perHour * seconds.mean() / HOUR)
        : new Value.Scaled(notNegative(time), perHour / HOUR, own.mean());
  }

  /**
   * Whether a step's own cost and its pay both vary, so that only the mean of their sum is exact.
   */
  public static boolean losesSpread(Values own, Need need, LoadModel load) {
    return isPaid(need, load)
        && varies(own.get(Measure.PAY))
        && (varies(own.time()) || need.times().values().stream().anyMatch(ResourceValues::varies));
  }

  private static boolean varies(@Nullable Value value) {
    return value != null && !(value instanceof Value.Constant);
  }

  /** A normal time is conditioned on not being negative, but a normal cost is not. */
  private static Value notNegative(Value time) {
    if (time instanceof Value.Mixture mixture) {
      return new Value.Mixture(
          mixture.parts().stream()
              .map(part -> new Value.Mixture.Part(part.weight(), notNegative(part.value())))
              .toList());
    } else if (time.lowest() >= 0) {
      return time;
    } else if (time instanceof Value.Scaled scaled) {
      return new Value.Scaled(notNegative(scaled.value()), scaled.factor(), scaled.offset());
    }
    return new Value.Truncated(time, 0, Double.POSITIVE_INFINITY);
  }
}
