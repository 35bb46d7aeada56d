package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.rules.Rule;
import org.wql.engine.rules.Rules;

/** What the nodes of a net choose under one query's variables, decisions and steering. */
final class Choices {
  private final Map<Node, Rule> rules = new LinkedHashMap<>();
  private final Ends ends;
  private final boolean steers;

  /** Also takes the ways to events out of the net that nothing makes happen. */
  Choices(Net net, Workflow diagram, Supplier<RuleBook> books, Set<Node> to, boolean steers) {
    this.steers = steers;
    findRules(net, diagram, books.get());
    ends = new Ends(net, to, this::isOpen);
    rules.keySet().forEach(this::dropDormant);
    net.simplify();
    rules.clear();
    findRules(net, diagram, books.get());
  }

  private void findRules(Net net, Workflow diagram, RuleBook book) {
    Map<Node, List<Transition>> ways = new LinkedHashMap<>();
    net.nodes().stream().filter(Choices::chooses).forEach(n -> ways.put(n, restated(n, book)));
    Rules all = book.rules(diagram);
    ways.forEach((node, own) -> rules.put(node, all.of(chooser(node), own)));
  }

  private static boolean chooses(Node node) {
    return switch (node.split) {
      case ALL -> false;
      case SOME -> true;
      case ONE ->
          node.out.size() > 1 || (!node.ends() && RuleBook.typeOf(node) == StateType.BRANCH);
    };
  }

  private static State chooser(Node node) {
    return new State(Integer.toString(node.index), null, StateType.BRANCH, null);
  }

  private static List<Transition> restated(Node node, RuleBook book) {
    String source = chooser(node).uri();
    return IntStream.range(0, node.out.size())
        .mapToObj(i -> book.choosing(node.out.get(i), source + ">" + i, source, source + ":" + i))
        .toList();
  }

  private boolean isOpen(Way way) {
    Rule rule = rules.get(way.source);
    return rule == null
        || (way.certain && way.source.forks())
        || rule.isOpen(way.source.out.indexOf(way));
  }

  /** Such a way stays only where steering could take it. */
  private void dropDormant(Node node) {
    boolean needed = steers && node.out.stream().noneMatch(way -> !way.dormant && ends.leads(way));
    List<Way> dropped =
        node.out.stream().filter(way -> way.dormant && !(needed && ends.leads(way))).toList();
    dropped.forEach(Way::remove);
  }

  /** Null for a node that has nothing to choose. */
  @Nullable Rule rule(Node node) {
    return rules.get(node);
  }

  boolean countsVisits(Node node) {
    Rule rule = rules.get(node);
    return rule != null && rule.rhythm().length() > 1;
  }

  /** Whether a token that starts this node can get to the end, by structure alone. */
  boolean leadsToEnd(Node node) {
    return ends.leads(node);
  }

  Odds odds(Node node, int visit) {
    return odds(node, visit, steers);
  }

  private Odds odds(Node node, int visit, boolean steered) {
    Rule rule = requireNonNull(rules.get(node));
    boolean[] leads = new boolean[node.out.size()];
    for (int i = 0; i < leads.length; i++) {
      leads[i] = steered && ends.leads(node.out.get(i));
    }
    return node.forks()
        ? Odds.ofSome(node.out, rule, visit, leads)
        : Odds.ofOne(node.out, rule.probabilities(visit, leads));
  }

  /** Warns of the nodes among these whose first choice steering changes. */
  void warnOfSteering(Predicate<Node> among, Consumer<String> warnings) {
    String steered =
        rules.keySet().stream()
            .filter(node -> steers && among.test(node))
            .filter(node -> !odds(node, 1, true).outcomes().equals(odds(node, 1, false).outcomes()))
            .map(Node::quoted)
            .distinct()
            .collect(Collectors.joining(", "));
    if (!steered.isEmpty()) {
      warnings.accept(
          "Steering changed the choice at %s: the case is assumed to head for the end. GIVEN REACHED counts the runs that get there by themselves."
              .formatted(steered));
    }
  }
}
