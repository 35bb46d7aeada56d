package org.wql.engine.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * The probability of each transition in each case class. As discovered, it is the class's own
 * share. Where a probability was changed, the odds of all classes move by one factor, until the
 * share over all of them is the one given: iterative proportional fitting (Deming and Stephan,
 * 1940), in turn with the visits that follow from it. Each round is linear in the classes' copies.
 */
final class ClassShares {
  private static final double ROUNDING = 1e-9;
  private static final int MOST_ROUNDS = 1000;

  /** The visits with the given odds that each class gets, so that a way it never took can open. */
  private static final double PRIOR = 1e-3;

  /** The transitions that leave one state. */
  private static final class Choice {
    final List<Choice> next = new ArrayList<>();
    final List<Choice> inside = new ArrayList<>();
    double[] given = {};

    /** By transition and class, the class that follows. */
    final List<int[]> after = new ArrayList<>();

    /** By transition and class. */
    double[][] shares = {};

    double[] visits;
    double[] inflow;
    boolean changed;

    Choice(int classes) {
      visits = new double[classes];
      inflow = new double[classes];
    }
  }

  private ClassShares() {}

  /** By the transition's URI. */
  static Map<String, double[]> of(Workflow blend, State initial, double[] cases) {
    Map<String, Choice> choices = new LinkedHashMap<>();
    Function<String, Choice> choiceAt =
        uri -> choices.computeIfAbsent(uri, key -> new Choice(cases.length));
    Map<String, double[]> shares = new HashMap<>();
    for (State state : blend.states()) {
      Choice choice = choiceAt.apply(state.uri());
      List<Transition> outgoing = blend.outgoing(state.uri());
      count(choice, outgoing);
      for (int way = 0; way < outgoing.size(); way++) {
        choice.next.add(choiceAt.apply(outgoing.get(way).target()));
        Transition taken = outgoing.get(way);
        choice.after.add(
            IntStream.range(0, cases.length)
                .map(k -> Math.min(CaseClasses.after(blend, taken, k), cases.length - 1))
                .toArray());
        shares.put(taken.uri(), choice.shares[way]);
      }
      blend.children(state.uri()).stream()
          .filter(child -> child.type() == StateType.REGION || child.type() == StateType.INITIAL)
          .forEach(child -> choice.inside.add(choiceAt.apply(child.uri())));
    }
    if (choices.values().stream().anyMatch(choice -> choice.changed)) {
      double change = 1;
      for (int round = 0; round < MOST_ROUNDS && change > ROUNDING; round++) {
        change = flow(choices.values(), choiceAt.apply(initial.uri()), cases);
        for (Choice choice : choices.values()) {
          change += choice.changed ? fit(choice) : 0;
        }
      }
    }
    return shares;
  }

  private static void count(Choice choice, List<Transition> outgoing) {
    int classes = choice.visits.length;
    List<@Nullable Double> stated = new ArrayList<>();
    outgoing.forEach(way -> stated.add(way.probability()));
    double[] weights = ChoiceRule.weights(stated);
    double sum = Arrays.stream(weights).sum();
    choice.given =
        Arrays.stream(weights).map(each -> sum == 0 ? 1.0 / weights.length : each / sum).toArray();
    choice.shares =
        outgoing.stream()
            .map(way -> Arrays.copyOf(CaseClasses.counts(way.attributes()), classes))
            .toArray(double[][]::new);
    Arrays.setAll(
        choice.visits, k -> Arrays.stream(choice.shares).mapToDouble(row -> row[k]).sum());
    double all = Arrays.stream(choice.visits).sum();
    for (int way = 0; way < weights.length && all > 0; way++) {
      choice.changed |=
          Math.abs(Arrays.stream(choice.shares[way]).sum() / all - choice.given[way]) > ROUNDING;
    }
    for (int way = 0; way < weights.length; way++) {
      for (int k = 0; k < classes; k++) {
        if (choice.changed || choice.visits[k] == 0) {
          double own = choice.given[way] == 0 ? 0 : choice.shares[way][k];
          choice.shares[way][k] = own + PRIOR * choice.given[way];
        }
      }
    }
    normalize(choice);
  }

  private static void normalize(Choice choice) {
    for (int k = 0; k < choice.visits.length; k++) {
      double sum = 0;
      for (double[] row : choice.shares) {
        sum += row[k];
      }
      for (double[] row : choice.shares) {
        row[k] /= sum;
      }
    }
  }

  /** Moves the visits one step on, and returns their change as a share of all. */
  private static double flow(Collection<Choice> choices, Choice start, double[] cases) {
    choices.forEach(choice -> Arrays.fill(choice.inflow, 0));
    System.arraycopy(cases, 0, start.inflow, 0, cases.length);
    for (Choice choice : choices) {
      for (int k = 0; k < cases.length; k++) {
        for (int way = 0; way < choice.shares.length; way++) {
          choice.next.get(way).inflow[choice.after.get(way)[k]] +=
              choice.visits[k] * choice.shares[way][k];
        }
        for (Choice entered : choice.inside) {
          entered.inflow[k] += choice.visits[k];
        }
      }
    }
    double change = 0;
    for (Choice choice : choices) {
      for (int k = 0; k < cases.length; k++) {
        change += Math.abs(choice.inflow[k] - choice.visits[k]);
        choice.visits[k] = choice.inflow[k];
      }
    }
    return change / Arrays.stream(cases).sum();
  }

  /** Scales each transition towards its given share, and returns how far they were from it. */
  private static double fit(Choice choice) {
    double all = Arrays.stream(choice.visits).sum();
    double off = 0;
    for (int way = 0; way < choice.shares.length && all > 0; way++) {
      double[] row = choice.shares[way];
      double share =
          IntStream.range(0, row.length).mapToDouble(k -> choice.visits[k] * row[k]).sum() / all;
      double factor = share > 0 ? choice.given[way] / share : 1;
      off += Math.abs(share - choice.given[way]);
      Arrays.setAll(row, k -> row[k] * factor);
    }
    normalize(choice);
    return off;
  }
}
