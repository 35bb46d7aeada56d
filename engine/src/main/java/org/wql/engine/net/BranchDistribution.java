package org.wql.engine.net;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.Truth;
import org.wql.engine.binding.ChoiceRule;

/** The chances of a node's ways at one visit, as outcomes that exclude each other. */
public record BranchDistribution(List<Outcome> outcomes) {
  /** The probability of a way out of an inclusive gateway until it is set. */
  static final double UNTIL_SET = 0.5;

  /** It takes some ways for sure, and each optional one with its own chance. */
  public record Outcome(double probability, List<Arc> taken, List<ArcProbability> optional) {}

  record ArcProbability(Arc way, double probability) {}

  static BranchDistribution ofOne(List<Arc> ways, double[] probabilities) {
    return new BranchDistribution(
        IntStream.range(0, ways.size())
            .filter(i -> probabilities[i] > 0)
            .mapToObj(i -> new Outcome(probabilities[i], List.of(ways.get(i)), List.of()))
            .toList());
  }

  /**
   * Independent ways, told apart by the first that is taken. Leaving out the outcome with none
   * conditions on at least one; with the ways that lead to the end first, so does steering.
   */
  static BranchDistribution ofSome(List<Arc> ways, ChoiceRule rule, int visit, boolean[] leads) {
    List<Arc> leading =
        IntStream.range(0, ways.size()).filter(i -> leads[i]).mapToObj(ways::get).toList();
    List<Arc> certain = ways.stream().filter(way -> way.certain).toList();
    List<Arc> otherwise = new ArrayList<>(certain);
    List<ArcProbability> chances = new ArrayList<>();
    boolean[] allowed = rule.allowed(visit);
    boolean decided =
        ways.stream().flatMap(way -> way.decided.stream()).anyMatch(d -> d.visits().covers(visit));
    for (int i = 0; i < allowed.length; i++) {
      Arc way = ways.get(i);
      if (allowed[i] && way.isDefault) {
        otherwise.add(way);
      } else if (allowed[i] && !way.certain) {
        boolean sure = decided || rule.truth(i, visit) == Truth.TRUE;
        chances.add(
            new ArcProbability(
                way, sure ? 1 : Objects.requireNonNullElse(way.probability, UNTIL_SET)));
      }
    }
    chances.sort(Comparator.comparing(chance -> !leading.contains(chance.way())));
    List<Outcome> outcomes = new ArrayList<>();
    double noneYet = 1;
    for (int i = 0; i < chances.size(); i++) {
      ArcProbability first = chances.get(i);
      outcomes.add(
          new Outcome(
              noneYet * first.probability(),
              with(certain, first.way()),
              chances.subList(i + 1, chances.size())));
      noneYet *= 1 - first.probability();
    }
    if (!otherwise.isEmpty()) {
      outcomes.add(new Outcome(noneYet, otherwise, List.of()));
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

  private static List<Arc> with(List<Arc> ways, Arc more) {
    return Stream.concat(ways.stream(), Stream.of(more)).toList();
  }

  /** Every set of ways that can be taken, with nothing optional. */
  public List<Outcome> enumerated() {
    List<Outcome> all = new ArrayList<>();
    outcomes.forEach(outcome -> enumerate(outcome, all));
    return all;
  }

  private static void enumerate(Outcome outcome, List<Outcome> all) {
    if (outcome.probability() == 0) {
      return;
    } else if (outcome.optional().isEmpty()) {
      all.add(outcome);
      return;
    }
    ArcProbability next = outcome.optional().get(0);
    List<ArcProbability> rest = outcome.optional().subList(1, outcome.optional().size());
    double both = outcome.probability() * next.probability();
    enumerate(new Outcome(both, with(outcome.taken(), next.way()), rest), all);
    enumerate(
        new Outcome(outcome.probability() * (1 - next.probability()), outcome.taken(), rest), all);
  }

  /** The ways of one visit; none if it is stuck. */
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
        taken.add(chance.way());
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
    return chance.probability() % 1 == 0 ? chance : new ArcProbability(chance.way(), 0.5);
  }
}
