package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * Gives transitions the overall probabilities that a query states, without forgetting the history.
 * In every pair of a state, the odds of such a transition are multiplied by one factor, as in the
 * correction of a classifier for new priors (Saerens, Latinne and Decaestecker 2002). The factors
 * are fitted by iterative scaling with secant steps, until the shares over whole cases are the
 * stated ones. Each step solves the {@link HistoryChain} once, and about ten are needed.
 */
final class OddsShift {
  /** Lets a share grow past what the pairs that were seen to take the transition can give. */
  private static final double UNSEEN_ODDS = 1e-13;

  private static final double NEGLIGIBLE = 1e-10;
  private static final double MISSED = 1e-6;
  private static final int MOST_STEPS = 200;
  private static final double LONGEST_STEP = 3;

  /** One state's factors. Transitions that no fact names share the factor of the reference. */
  private static final class StateFactors {
    final double[] wanted;
    final boolean[] named;
    final double[] factor;
    final double[] lastStep;
    final double[] lastError;
    double[] target;

    StateFactors(double[] before, double[] wanted, boolean[] named) {
      this.wanted = wanted;
      this.named = named;
      target = wanted;
      factor = new double[wanted.length];
      lastStep = new double[wanted.length];
      lastError = new double[wanted.length];
      Arrays.setAll(factor, k -> wanted[k] == 0 ? 0 : before[k] == 0 ? 1 : wanted[k] / before[k]);
      if (reference(wanted) == 0) {
        int largest =
            IntStream.range(0, wanted.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> wanted[k]))
                .orElseThrow();
        named[largest] = false;
      }
    }

    double reference(double[] shares) {
      return IntStream.range(0, shares.length)
          .filter(k -> !named[k])
          .mapToDouble(k -> shares[k])
          .sum();
    }

    double[] apply(double[] observed) {
      double[] odds = new double[observed.length];
      Arrays.setAll(odds, k -> (observed[k] + UNSEEN_ODDS * wanted[k]) * factor[k]);
      return normalised(odds);
    }

    /**
     * Open cases make the chain's own shares differ a little from the counted ones. The targets
     * differ alike, so that restating a probability changes nothing.
     */
    void aimRelativeTo(double[] modelled, double[] before) {
      double[] odds = new double[wanted.length];
      Arrays.setAll(
          odds,
          k ->
              wanted[k]
                  * (modelled[k] > NEGLIGIBLE && before[k] > 0 ? modelled[k] / before[k] : 1));
      target = normalised(odds);
    }

    /** Moves the factors towards the targets, and returns the largest error in the log odds. */
    double step(double[] shares) {
      double largest = 0;
      for (int k = 0; k < factor.length; k++) {
        if (named[k] && target[k] > 0) {
          double error =
              Math.log(target[k] / reference(target)) - Math.log(shares[k] / reference(shares));
          double gain = lastStep[k] == 0 ? 1 : lastStep[k] / (lastError[k] - error);
          double step = error * (gain > 0 ? Math.min(gain, 1e6) : 1);
          lastStep[k] = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
          lastError[k] = error;
          factor[k] *= Math.abs(error) > NEGLIGIBLE ? Math.exp(lastStep[k]) : 1;
          lastStep[k] = Math.abs(error) > NEGLIGIBLE ? lastStep[k] : 0;
          largest = Math.max(largest, Math.abs(error));
        }
      }
      return largest;
    }
  }

  private final Workflow before;
  private final Workflow after;
  private final Map<String, StateFactors> states = new TreeMap<>();

  /**
   * The facts lie on top of the workflow's probabilities, which are those of all pairs together.
   */
  OddsShift(Workflow workflow, Inputs facts) {
    Inputs probabilities = facts.only(Setting.ProbabilitySetting.class::isInstance);
    before = workflow;
    after = probabilities.applyOwnValues(Unfolding.none(workflow)).workflow();
    Set<String> named = new HashSet<>();
    probabilities
        .layers()
        .forEach(
            layer ->
                layer
                    .settings()
                    .forEach(
                        setting -> named.add(((Setting.ProbabilitySetting) setting).transition())));
    for (State state : named.isEmpty() ? List.<State>of() : workflow.states()) {
      List<Transition> outgoing = workflow.outgoing(state.uri());
      if (outgoing.size() > 1 && outgoing.stream().map(Transition::uri).anyMatch(named::contains)) {
        boolean[] isNamed = new boolean[outgoing.size()];
        for (int k = 0; k < isNamed.length; k++) {
          isNamed[k] = named.contains(outgoing.get(k).uri());
        }
        states.put(
            state.uri(),
            new StateFactors(weights(before, state.uri()), weights(after, state.uri()), isNamed));
      }
    }
  }

  /** The workflow with the stated probabilities, for pairs that have no counts of their own. */
  Workflow overall() {
    return after;
  }

  /** The states whose odds are shifted. */
  Set<String> states() {
    return states.keySet();
  }

  void fit(HistoryChain chain, Consumer<String> warnings) {
    Map<String, double[]> unshifted =
        chain.overallShares(
            pair ->
                pair.observed() != null ? pair.observed() : weights(before, pair.state().uri()));
    states.forEach(
        (state, factors) -> {
          double[] modelled = unshifted.get(state);
          if (modelled != null) {
            factors.aimRelativeTo(modelled, weights(before, state));
          }
        });
    Map<String, Double> errors = new TreeMap<>();
    int steps = 0;
    do {
      errors.clear();
      chain
          .overallShares(this::probabilities)
          .forEach(
              (state, shares) -> {
                StateFactors factors = states.get(state);
                if (factors != null) {
                  errors.put(state, factors.step(shares));
                }
              });
    } while (++steps < MOST_STEPS
        && errors.values().stream().anyMatch(error -> error > NEGLIGIBLE));
    errors.forEach(
        (state, error) -> {
          if (!(error <= MISSED)) {
            warnings.accept(
                "With history, the odds after %s miss those given by a factor of %.6g. OPTIONS { history = none } takes them as they are."
                    .formatted(before.describe(before.state(state)), Math.exp(error)));
          }
        });
  }

  private double[] probabilities(HistoryChain.CountedPair pair) {
    double[] observed = pair.observed();
    StateFactors factors = states.get(pair.state().uri());
    if (observed == null) {
      return weights(after, pair.state().uri());
    }
    return factors == null ? observed : factors.apply(observed);
  }

  /**
   * One pair's probabilities. A transition that it was never seen to take stays closed if it can.
   */
  double[] shifted(State state, double[] observed) {
    if (!states.containsKey(state.uri())) {
      return observed;
    }
    double[] shares = probabilities(new HistoryChain.CountedPair(state, observed));
    Arrays.setAll(shares, k -> observed[k] == 0 && shares[k] < NEGLIGIBLE ? 0 : shares[k]);
    return normalised(shares);
  }

  private static double[] weights(Workflow workflow, String state) {
    List<@Nullable Double> given = new ArrayList<>();
    workflow.outgoing(state).forEach(transition -> given.add(transition.probability()));
    return normalised(ChoiceRule.weights(given));
  }

  /** Scaled to sum to 1; equal shares if all are 0. */
  static double[] normalised(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    double[] shares = new double[weights.length];
    for (int k = 0; k < shares.length; k++) {
      shares[k] = sum == 0 ? 1.0 / shares.length : weights[k] / sum;
    }
    return shares;
  }
}
