package org.wql.engine.replay;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.Arc;
import org.wql.engine.net.BranchDistribution;
import org.wql.engine.net.GoalReachability;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.TokenNet;
import org.wql.engine.net.TokenNetBuilder;

/** What all replays on one workflow share: its net, and the choices of each node. */
final class ReplayNet {
  final TokenNet net;

  /** A token can help such a join to fire by going elsewhere. */
  final boolean hasInclusiveJoin;

  private final BitSet steps = new BitSet();
  private final Set<NetNode> cutScopes = new HashSet<>();
  private final Map<NetNode, List<List<Arc>>> choices = new ConcurrentHashMap<>();

  private ReplayNet(Workflow workflow) {
    net = TokenNetBuilder.forReplay(workflow);
    hasInclusiveJoin =
        net.nodes().stream().anyMatch(node -> node.gate == NetNode.Gate.ALL_THAT_CAN_COME);
    net.nodes()
        .forEach(
            node -> steps.set(node.index, node.stored != null && workflow.isStep(node.stored)));
    for (NetNode node : net.nodes()) {
      if (node.halts && !node.in.isEmpty()) {
        cutScopes.add(node.scope);
      }
      for (Arc arc : node.out) {
        node.scopesAround()
            .takeWhile(scope -> scope != arc.scope && !arc.spawns)
            .forEach(cutScopes::add);
      }
    }
  }

  static ReplayNet of(Workflow workflow) {
    return workflow.derived(ReplayNet.class, ReplayNet::new);
  }

  boolean isStep(NetNode node) {
    return steps.get(node.index);
  }

  /** Whether another token can remove one that stands at this node. */
  boolean canBeCut(NetNode node) {
    return !cutScopes.isEmpty() && node.scopesAround().anyMatch(cutScopes::contains);
  }

  List<List<Arc>> choices(NetNode node) {
    return choices.computeIfAbsent(node, BranchDistribution::possible);
  }

  /** Which tokens can get to a goal without a step that the log would have to show. */
  GoalReachability silentlyTo(Predicate<NetNode> isGoal, boolean skipsSteps) {
    return GoalReachability.ofNodes(
        net, net.nodes().stream().filter(isGoal).toList(), node -> skipsSteps || !isStep(node));
  }
}
