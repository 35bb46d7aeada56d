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
import org.wql.engine.binding.Problem;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** What the nodes of a net choose under one query's variables, decisions and steering. */
public final class RoutingRules {
  private final Map<NetNode, ChoiceRule> rules = new LinkedHashMap<>();
  private final GoalReachability ends;
  private final boolean steers;

  /** Also takes the arcs to events out of the net that nothing makes happen. */
  public RoutingRules(
      TokenNet net,
      Workflow diagram,
      Supplier<ArcRules> arcRules,
      Set<NetNode> to,
      boolean steers) {
    this.steers = steers;
    findRules(net, diagram, arcRules.get());
    ends = GoalReachability.ofEnd(net, to, this::isOpen);
    rules.keySet().forEach(this::dropDormant);
    net.seal();
    rules.clear();
    findRules(net, diagram, arcRules.get());
  }

  /** For a net whose nodes are the states of a problem, and so choose as those do. */
  RoutingRules(TokenNet net, Problem problem, Set<NetNode> to) {
    steers = !problem.givenReached();
    for (NetNode node : net.nodes()) {
      if (node.owner != null && !node.forks() && !node.out.isEmpty()) {
        node.counter = problem.rules().counter(node.owner);
        if (node.out.size() > 1 || node.owner.type() == StateType.BRANCH) {
          rules.put(node, problem.rules().of(node.owner));
        }
      }
    }
    ends = GoalReachability.ofEnd(net, to, this::isOpen);
    net.seal();
  }

  private void findRules(TokenNet net, Workflow diagram, ArcRules arcRules) {
    Map<NetNode, List<Transition>> arcs = new LinkedHashMap<>();
    net.nodes().stream()
        .filter(RoutingRules::chooses)
        .forEach(n -> arcs.put(n, restated(n, arcRules)));
    ChoiceRules all = arcRules.rules(diagram);
    arcs.forEach((node, own) -> rules.put(node, all.of(chooser(node), own)));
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

  private static List<Transition> restated(NetNode node, ArcRules arcRules) {
    String source = chooser(node).uri();
    return IntStream.range(0, node.out.size())
        .mapToObj(
            i -> arcRules.choosing(node.out.get(i), source + ">" + i, source, source + ":" + i))
        .toList();
  }

  private boolean isOpen(Arc arc) {
    ChoiceRule rule = rules.get(arc.source);
    return rule == null
        || (arc.certain && arc.source.forks())
        || rule.isOpen(arc.source.out.indexOf(arc));
  }

  /** Such an arc stays only where steering could take it. */
  private void dropDormant(NetNode node) {
    boolean needed = steers && node.out.stream().noneMatch(arc -> !arc.dormant && ends.leads(arc));
    List<Arc> dropped =
        node.out.stream().filter(arc -> arc.dormant && !(needed && ends.leads(arc))).toList();
    dropped.forEach(Arc::remove);
  }

  /** Null for a node that has nothing to choose. */
  public @Nullable ChoiceRule rule(NetNode node) {
    return rules.get(node);
  }

  public boolean countsVisits(NetNode node) {
    ChoiceRule rule = rules.get(node);
    return rule != null && rule.periodicity().length() > 1;
  }

  /** Whether a token that starts this node can get to the end, by structure alone. */
  public boolean leadsToEnd(NetNode node) {
    return ends.leads(node);
  }

  public BranchDistribution branches(NetNode node, int visit) {
    return branches(node, visit, steers);
  }

  private BranchDistribution branches(NetNode node, int visit, boolean steered) {
    ChoiceRule rule = requireNonNull(rules.get(node));
    boolean[] leads = new boolean[node.out.size()];
    for (int i = 0; i < leads.length; i++) {
      leads[i] = steered && ends.leads(node.out.get(i));
    }
    return node.forks()
        ? BranchDistribution.ofSome(node, rule, visit, leads)
        : BranchDistribution.ofOne(node.out, rule.probabilities(visit, leads));
  }

  /** Warns of the nodes among these whose first choice steering changes. */
  public void warnOfSteering(Predicate<NetNode> among, Consumer<String> warnings) {
    String steered =
        rules.keySet().stream()
            .filter(node -> steers && among.test(node))
            .filter(
                node ->
                    !branches(node, 1, true).outcomes().equals(branches(node, 1, false).outcomes()))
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
