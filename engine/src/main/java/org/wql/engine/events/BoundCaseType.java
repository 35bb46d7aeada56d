package org.wql.engine.events;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Need;
import org.wql.engine.model.Value;
import org.wql.engine.net.NetNode;

/** A kind of case within one simulation: its samplers, and the line in which each node waits. */
final class BoundCaseType {
  /** Where a node waits, and its time with each alternative there. */
  record NodeNeed(WaitingLine line, List<@Nullable DoubleSupplier> times) {}

  final CaseType type;
  final VariateSource variates;
  private final @Nullable NodeNeed[] needs;

  BoundCaseType(CaseType type, ResourceDispatcher dispatcher, UniformRandomProvider random) {
    this.type = type;
    variates = new VariateSource(type.model(), type.costs(), random, UnaryOperator.identity());
    List<NetNode> nodes = type.model().bound().net().nodes();
    needs = new NodeNeed[nodes.size()];
    for (NetNode node : nodes) {
      Need need = node.stored == null ? null : type.needs().get(node.stored.uri());
      if (need != null) {
        List<@Nullable DoubleSupplier> times = new ArrayList<>();
        for (Need.Alternative alternative : need.alternatives()) {
          Value time = need.time(alternative);
          times.add(
              time == null ? variates.sampler(node).time() : type.model().inTicks(time, random));
        }
        needs[node.index] = new NodeNeed(dispatcher.line(need.alternatives()), times);
      }
    }
  }

  @Nullable NodeNeed need(NetNode node) {
    return needs[node.index];
  }
}
