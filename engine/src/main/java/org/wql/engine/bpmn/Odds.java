package org.wql.engine.bpmn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.guard.Truth;
import org.wql.engine.rules.Rule;

/** The chances of a node's ways at one visit, as outcomes that exclude each other. */
record Odds(List<Outcome> outcomes) {
  /** The probability of a way out of an inclusive gateway until it is set. */
  static final double UNTIL_SET = 0.5;

  /** It takes some ways for sure, and each optional one with its own chance. */
  record Outcome(double probability, List<Way> taken, List<Chance> optional) {}

  record Chance(Way way, double probability) {}

  static Odds ofOne(List<Way> ways, double[] probabilities) {
    return new Odds(
        IntStream.range(0, ways.size())
            .filter(i -> probabilities[i] > 0)
            .mapToObj(i -> new Outcome(probabilities[i], List.of(ways.get(i)), List.of()))
            .toList());
  }

  /**
   * Independent ways, told apart by the first that is taken. Leaving out the outcome with none
   * conditions on at least one; with the ways that lead to the end first, so does steering.
   */
  static Odds ofSome(List<Way> ways, Rule rule, int visit, boolean[] leads) {
    List<Way> leading =
        IntStream.range(0, ways.size()).filter(i -> leads[i]).mapToObj(ways::get).toList();
    List<Way> certain = ways.stream().filter(way -> way.certain).toList();
    List<Way> otherwise = new ArrayList<>(certain);
    List<Chance> chances = new ArrayList<>();
    boolean[] allowed = rule.allowed(visit);
    boolean decided =
        ways.stream().flatMap(way -> way.decided.stream()).anyMatch(d -> d.visits().covers(visit));
    for (int i = 0; i < allowed.length; i++) {
      Way way = ways.get(i);
      if (allowed[i] && way.isDefault) {
        otherwise.add(way);
      } else if (allowed[i] && !way.certain) {
        boolean sure = decided || rule.truth(i, visit) == Truth.TRUE;
        chances.add(
            new Chance(way, sure ? 1 : Objects.requireNonNullElse(way.probability, UNTIL_SET)));
      }
    }
    chances.sort(Comparator.comparing(chance -> !leading.contains(chance.way())));
    List<Outcome> outcomes = new ArrayList<>();
    double noneYet = 1;
    for (int i = 0; i < chances.size(); i++) {
      Chance first = chances.get(i);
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

  private static Odds scaled(List<Outcome> outcomes) {
    double sum = outcomes.stream().mapToDouble(Outcome::probability).sum();
    return new Odds(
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

  private static List<Way> with(List<Way> ways, Way more) {
    return Stream.concat(ways.stream(), Stream.of(more)).toList();
  }

  /** Every set of ways that can be taken, with nothing optional. */
  List<Outcome> enumerated() {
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
    Chance next = outcome.optional().get(0);
    List<Chance> rest = outcome.optional().subList(1, outcome.optional().size());
    double both = outcome.probability() * next.probability();
    enumerate(new Outcome(both, with(outcome.taken(), next.way()), rest), all);
    enumerate(
        new Outcome(outcome.probability() * (1 - next.probability()), outcome.taken(), rest), all);
  }

  /** The ways of one visit; none if it is stuck. */
  List<Way> draw(UniformRandomProvider random) {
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
    List<Way> taken = new ArrayList<>(outcome.taken());
    for (Chance chance : outcome.optional()) {
      if (random.nextDouble() < chance.probability()) {
        taken.add(chance.way());
      }
    }
    return taken;
  }

  /** The same possibilities, all about as likely, so that a few runs meet the rare ones too. */
  Odds levelled() {
    return new Odds(
        outcomes.stream()
            .map(
                each ->
                    new Outcome(
                        1.0 / outcomes.size(),
                        each.taken(),
                        each.optional().stream().map(Odds::levelled).toList()))
            .toList());
  }

  private static Chance levelled(Chance chance) {
    return chance.probability() % 1 == 0 ? chance : new Chance(chance.way(), 0.5);
  }
}
