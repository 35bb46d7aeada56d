package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Options;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.StepChoice;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * The expected totals after one input has changed, from the factors of the unchanged chain. A time
 * or cost outside all regions enters linearly. A probability changes one row of the matrix, a
 * rank-one update (Sherman and Morrison, 1950), which needs only the expected visits of that state
 * from its successors. After about two solutions' work, each change costs a few operations.
 */
public final class MeanSensitivity {
  /** In a loop that repeats more often, the update would cancel too many digits. */
  private static final double MOST_ROUNDS = 1e4;

  private final BlockNet net;
  private final AbsorbingChain chain;
  private final double[] towards;
  private final double success;
  private final double[][] lower;
  private final double[][] upper;
  private final InterpolationError interpolation;
  private final GthFactorization.@Nullable SelectedInverse inverse;

  /** By the URI of the stored element. */
  private final Map<String, List<BlockStep>> steps = new HashMap<>();

  /** By step: its expected visits in successful runs, one of its nodes, and a node before that. */
  private final double[] visits;

  private final int[] nodeOf;
  private final int[] before;

  MeanSensitivity(
      ChainSystem chains, double[][] lower, double[][] upper, InterpolationError interpolation) {
    this.lower = lower;
    this.upper = upper;
    this.interpolation = interpolation;
    net = chains.net();
    chain = chains.top();
    towards = chain.towards(ExactSolver.SUCCESS);
    boolean certain = chain.absorption().failure() == 0;
    success = certain ? 1 : Math.min(1, towards[chain.start()]);
    inverse = certain && net.counterCount() == 0 ? chain.factors().selectedInverse() : null;
    ElementIndex stored = ElementIndex.of(net.problem().unfolding().stored());
    ElementAccumulator elements = ElementAccumulator.of(net);
    for (BlockStep step : net.steps()) {
      boolean carries = step.isVisit() || step.kind() == BlockStep.StepKind.LEAVE;
      if (carries && elements.stored(step.element()) != ElementIndex.NONE) {
        steps
            .computeIfAbsent(
                stored.get(elements.stored(step.element())).uri(), uri -> new ArrayList<>(1))
            .add(step);
      }
    }
    visits = new double[net.steps().size()];
    nodeOf = new int[visits.length];
    before = new int[visits.length];
    Arrays.fill(before, -1);
    TransitionMatrix matrix = chain.matrix();
    for (int node = 0; node < chain.size(); node++) {
      int step = chain.chainState(node).step().id();
      visits[step] +=
          towards[node] > 0 ? chain.visits()[node] * towards[node] / towards[chain.start()] : 0;
      nodeOf[step] = node;
      for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
        before[chain.chainState(matrix.target()[move]).step().id()] = node;
      }
    }
  }

  /**
   * With a time or cost of a stored element multiplied; null where that needs a new solution.
   *
   * @param mean what each of its steps must carry, if the net may hold that value elsewhere instead
   */
  public @Nullable Solution withAmount(
      String element, int measure, @Nullable Double mean, double factor) {
    List<BlockStep> own = steps.get(element);
    if (own == null) {
      return null;
    }
    double contribution = 0;
    for (BlockStep step : own) {
      if (step.thread().block() != null
          || (mean != null
              && Decimals.compare(net.amounts().own(step.element(), measure).mean(), mean) != 0)) {
        return null;
      }
      contribution += visits[step.id()] * net.amounts().addedBy(step, measure).mean();
    }
    double change = (factor - 1) * contribution;
    return solution((each, ahead) -> each == measure ? change : 0);
  }

  /**
   * With the probability of a stored transition changed, and the others of its state scaled to fit;
   * null where that needs a new solution, as when a guard or steering has a say in the choice.
   */
  public @Nullable Solution withProbability(String transition, double from, double to) {
    List<BlockStep> own = steps.getOrDefault(transition, List.of());
    GthFactorization.SelectedInverse loops = inverse;
    if (loops == null
        || own.size() != 1
        || before[own.get(0).id()] < 0
        || Math.min(from, to) <= 0
        || Math.max(from, to) >= 1) {
      return null;
    }
    int taken = nodeOf[own.get(0).id()];
    int state = before[own.get(0).id()];
    StepChoice choice = chain.chainState(state).step().choice();
    if (choice == null
        || !choice.leadsDirectlyToTransitions()
        || loops.visits(state, state) > MOST_ROUNDS) {
      return null;
    }
    TransitionMatrix matrix = chain.matrix();
    double rest = 0;
    for (int move = matrix.first()[state]; move < matrix.first()[state + 1]; move++) {
      if (matrix.target()[move] != taken) {
        rest += matrix.probability()[move];
      } else if (Decimals.compare(matrix.probability()[move], from) != 0) {
        return null;
      }
    }
    double perShare = (to - from) / rest;
    double returns = perShare * advantage(state, taken, next -> loops.visits(next, state));
    return solution(
        (measure, ahead) ->
            chain.visits()[state]
                * perShare
                * advantage(state, taken, next -> ahead[next])
                / (1 - returns));
  }

  /** The sum over the other moves of a state of their probability times how much less they give. */
  private double advantage(int state, int taken, IntToDoubleFunction value) {
    TransitionMatrix matrix = chain.matrix();
    double sum = 0;
    for (int move = matrix.first()[state]; move < matrix.first()[state + 1]; move++) {
      sum +=
          matrix.probability()[move]
              * (value.applyAsDouble(taken) - value.applyAsDouble(matrix.target()[move]));
    }
    return sum;
  }

  private Solution solution(ToDoubleBiFunction<Integer, double[]> change) {
    List<Figure> totals = new ArrayList<>(upper.length);
    for (int measure = 0; measure < upper.length; measure++) {
      double high = upper[measure][chain.start()] + change.applyAsDouble(measure, upper[measure]);
      double low =
          lower == upper
              ? high
              : lower[measure][chain.start()] + change.applyAsDouble(measure, lower[measure]);
      totals.add(Figure.between(low, high).times(net.problem().givenReached() ? 1 : success));
    }
    return interpolation.widened(
        new Solution(
            Options.Method.EXACT, Figure.exact(success), totals, Map.of(), List.of(), 0, List.of()),
        chain.absorption().error());
  }
}
