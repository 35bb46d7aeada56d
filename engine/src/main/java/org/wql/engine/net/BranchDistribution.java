package org.wql.engine.net;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.Truth;
import org.wql.engine.binding.ChoiceRule;

/** The chances of a node's arcs at one visit, as outcomes that exclude each other. */
public record BranchDistribution(List<Outcome> outcomes) {
  /** The probability of an arc out of an inclusive gateway until it is set. */
  static final double UNTIL_SET = 0.5;

  /** Of a node with more arcs than this, replay tries only the sets of one or two. */
  private static final int MOST_ENUMERATED = 12;

  /** It takes some arcs for sure, and each optional one with its own chance. */
  public record Outcome(double probability, List<Arc> taken, List<ArcProbability> optional) {}

  record ArcProbability(Arc arc, double probability) {}

  static BranchDistribution ofOne(List<Arc> arcs, double[] probabilities) {
    return new BranchDistribution(
        IntStream.range(0, arcs.size())
            .filter(i -> probabilities[i] > 0)
            .mapToObj(i -> new Outcome(probabilities[i], List.of(arcs.get(i)), List.of()))
            .toList());
  }

  /** The arcs of an inclusive gateway, or of an activity with conditional flows. */
  static BranchDistribution ofSome(NetNode node, ChoiceRule rule, int visit, boolean[] leads) {
    boolean decided =
        node.out.stream()
            .flatMap(arc -> arc.decided.stream())
            .anyMatch(d -> d.visits().covers(visit));
    boolean[] allowed = rule.allowed(visit);
    return independent(
        node,
        i -> allowed[i],
        i ->
            decided || rule.truth(i, visit) == Truth.TRUE
                ? 1
                : Objects.requireNonNullElse(node.out.get(i).probability, UNTIL_SET),
        IntStream.range(0, leads.length).filter(i -> leads[i]).mapToObj(node.out::get).toList());
  }

  /**
   * Every set of arcs that a node can take under some probabilities and variables, the smallest
   * first.
   */
  public static List<List<Arc>> possible(NetNode node) {
    if (node.out.isEmpty()) {
      return node.isLast() ? List.of(List.of()) : List.of();
    }
    return switch (node.split) {
      case ONE -> node.out.stream().map(List::of).toList();
      case ALL -> List.of(node.out);
      case SOME -> {
        List<Outcome> all = new ArrayList<>();
        int more = node.out.size() <= MOST_ENUMERATED ? MOST_ENUMERATED : 1;
        independent(node, i -> true, i -> UNTIL_SET, List.of())
            .outcomes
            .forEach(each -> enumerate(each, more, all));
        yield all.stream()
            .map(outcome -> node.out.stream().filter(outcome.taken()::contains).toList())
            .distinct()
            .sorted(Comparator.comparingInt(List::size))
            .toList();
      }
    };
  }

  /**
   * Independent arcs, told apart by the first that is taken. Leaving out the outcome with none
   * conditions on at least one; with the arcs that lead to the end first, so does steering.
   */
  private static BranchDistribution independent(
      NetNode node, IntPredicate allowed, IntToDoubleFunction probability, List<Arc> leading) {
    // Prosimos draws the default flow like any other, and takes one by the same odds if it drew
    // none.
    boolean prosimos = node.stored != null && node.stored.bpmn().routesAsProsimos();
    List<Arc> certain = node.out.stream().filter(arc -> arc.certain).toList();
    List<Arc> otherwise = new ArrayList<>(certain);
    List<ArcProbability> chances = new ArrayList<>();
    for (int i = 0; i < node.out.size(); i++) {
      Arc arc = node.out.get(i);
      if (allowed.test(i) && arc.isDefault && !prosimos) {
        otherwise.add(arc);
      } else if (allowed.test(i) && !arc.certain) {
        chances.add(new ArcProbability(arc, probability.applyAsDouble(i)));
      }
    }
    chances.sort(Comparator.comparing(chance -> !leading.contains(chance.arc())));
    List<Outcome> outcomes = new ArrayList<>();
    double noneYet = 1;
    for (int i = 0; i < chances.size(); i++) {
      ArcProbability first = chances.get(i);
      outcomes.add(
          new Outcome(
              noneYet * first.probability(),
              with(certain, first.arc()),
              chances.subList(i + 1, chances.size())));
      noneYet *= 1 - first.probability();
    }
    double sum = chances.stream().mapToDouble(ArcProbability::probability).sum();
    if (!otherwise.isEmpty()) {
      outcomes.add(new Outcome(noneYet, otherwise, List.of()));
    } else if (prosimos && sum > 0) {
      for (ArcProbability only : chances) {
        outcomes.add(
            new Outcome(noneYet * only.probability() / sum, List.of(only.arc()), List.of()));
      }
    }
    outcomes.removeIf(each -> !leading.isEmpty() && Collections.disjoint(each.taken(), leading));
    return scaled(outcomes);
  }

  private static BranchDistribution scaled(List<Outcome> outcomes) {
    double sum = outcomes.stream().mapToDouble(Outcome::probability).sum();
    return new BranchDistribution(
        outcomes.stream()
            .filter(each -> sum == 0 || each.probability() > 0)
            .map(
                each ->
                    new Outcome(
                        sum == 0 ? 1.0 / outcomes.size() : each.probability() / sum,
                        each.taken(),
                        each.optional()))
            .toList());
  }

  private static List<Arc> with(List<Arc> arcs, Arc more) {
    return Stream.concat(arcs.stream(), Stream.of(more)).toList();
  }

  /** Every set of arcs that can be taken, with nothing optional. */
  public List<Outcome> enumerated() {
    List<Outcome> all = new ArrayList<>();
    outcomes.forEach(outcome -> enumerate(outcome, Integer.MAX_VALUE, all));
    return all;
  }

  private static void enumerate(Outcome outcome, int more, List<Outcome> all) {
    if (outcome.probability() == 0) {
      return;
    } else if (outcome.optional().isEmpty() || more == 0) {
      all.add(outcome);
      return;
    }
    ArcProbability next = outcome.optional().get(0);
    List<ArcProbability> rest = outcome.optional().subList(1, outcome.optional().size());
    double both = outcome.probability() * next.probability();
    enumerate(new Outcome(both, with(outcome.taken(), next.arc()), rest), more - 1, all);
    enumerate(
        new Outcome(outcome.probability() * (1 - next.probability()), outcome.taken(), rest),
        more,
        all);
  }

  /** The arcs of one visit; none if it is stuck. */
  public List<Arc> draw(UniformRandomProvider random) {
    if (outcomes.isEmpty()) {
      return List.of();
    }
    int chosen = 0;
    double left = random.nextDouble();
    while (chosen < outcomes.size() - 1 && left >= outcomes.get(chosen).probability()) {
      left -= outcomes.get(chosen++).probability();
    }
    Outcome outcome = outcomes.get(chosen);
    if (outcome.optional().isEmpty()) {
      return outcome.taken();
    }
    List<Arc> taken = new ArrayList<>(outcome.taken());
    for (ArcProbability chance : outcome.optional()) {
      if (random.nextDouble() < chance.probability()) {
        taken.add(chance.arc());
      }
    }
    return taken;
  }

  /** The same possibilities, all about as likely, so that a few runs meet the rare ones too. */
  public BranchDistribution levelled() {
    return new BranchDistribution(
        outcomes.stream()
            .map(
                each ->
                    new Outcome(
                        1.0 / outcomes.size(),
                        each.taken(),
                        each.optional().stream().map(BranchDistribution::levelled).toList()))
            .toList());
  }

  private static ArcProbability levelled(ArcProbability chance) {
    return chance.probability() % 1 == 0 ? chance : new ArcProbability(chance.arc(), 0.5);
  }
}
