package org.wql.engine.net;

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
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** What the nodes of a net choose under one query's variables, decisions and steering. */
public final class RoutingRules {
  private final Map<NetNode, ChoiceRule> rules = new LinkedHashMap<>();
  private final EndReachability ends;
  private final boolean steers;

  /** Also takes the ways to events out of the net that nothing makes happen. */
  public RoutingRules(
      TokenNet net, Workflow diagram, Supplier<ArcRules> books, Set<NetNode> to, boolean steers) {
    this.steers = steers;
    findRules(net, diagram, books.get());
    ends = new EndReachability(net, to, this::isOpen);
    rules.keySet().forEach(this::dropDormant);
    net.simplify();
    rules.clear();
    findRules(net, diagram, books.get());
  }

  private void findRules(TokenNet net, Workflow diagram, ArcRules book) {
    Map<NetNode, List<Transition>> ways = new LinkedHashMap<>();
    net.nodes().stream().filter(RoutingRules::chooses).forEach(n -> ways.put(n, restated(n, book)));
    ChoiceRules all = book.rules(diagram);
    ways.forEach((node, own) -> rules.put(node, all.of(chooser(node), own)));
  }

  private static boolean chooses(NetNode node) {
    return switch (node.split) {
      case ALL -> false;
      case SOME -> true;
      case ONE ->
          node.out.size() > 1 || (!node.ends() && ArcRules.typeOf(node) == StateType.BRANCH);
    };
  }

  private static State chooser(NetNode node) {
    return new State(Integer.toString(node.index), null, StateType.BRANCH, null);
  }

  private static List<Transition> restated(NetNode node, ArcRules book) {
    String source = chooser(node).uri();
    return IntStream.range(0, node.out.size())
        .mapToObj(i -> book.choosing(node.out.get(i), source + ">" + i, source, source + ":" + i))
        .toList();
  }

  private boolean isOpen(Arc way) {
    ChoiceRule rule = rules.get(way.source);
    return rule == null
        || (way.certain && way.source.forks())
        || rule.isOpen(way.source.out.indexOf(way));
  }

  /** Such a way stays only where steering could take it. */
  private void dropDormant(NetNode node) {
    boolean needed = steers && node.out.stream().noneMatch(way -> !way.dormant && ends.leads(way));
    List<Arc> dropped =
        node.out.stream().filter(way -> way.dormant && !(needed && ends.leads(way))).toList();
    dropped.forEach(Arc::remove);
  }

  /** Null for a node that has nothing to choose. */
  public @Nullable ChoiceRule rule(NetNode node) {
    return rules.get(node);
  }

  public boolean countsVisits(NetNode node) {
    ChoiceRule rule = rules.get(node);
    return rule != null && rule.rhythm().length() > 1;
  }

  /** Whether a token that starts this node can get to the end, by structure alone. */
  public boolean leadsToEnd(NetNode node) {
    return ends.leads(node);
  }

  public BranchDistribution odds(NetNode node, int visit) {
    return odds(node, visit, steers);
  }

  private BranchDistribution odds(NetNode node, int visit, boolean steered) {
    ChoiceRule rule = requireNonNull(rules.get(node));
    boolean[] leads = new boolean[node.out.size()];
    for (int i = 0; i < leads.length; i++) {
      leads[i] = steered && ends.leads(node.out.get(i));
    }
    return node.forks()
        ? BranchDistribution.ofSome(node.out, rule, visit, leads)
        : BranchDistribution.ofOne(node.out, rule.probabilities(visit, leads));
  }

  /** Warns of the nodes among these whose first choice steering changes. */
  public void warnOfSteering(Predicate<NetNode> among, Consumer<String> warnings) {
    String steered =
        rules.keySet().stream()
            .filter(node -> steers && among.test(node))
            .filter(node -> !odds(node, 1, true).outcomes().equals(odds(node, 1, false).outcomes()))
            .map(NetNode::quoted)
            .distinct()
            .collect(Collectors.joining(", "));
    if (!steered.isEmpty()) {
      warnings.accept(
          "Steering changed the choice at %s: the case is assumed to head for the end. GIVEN REACHED counts the runs that get there by themselves."
              .formatted(steered));
    }
  }
}
