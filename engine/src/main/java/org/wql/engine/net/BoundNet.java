package org.wql.engine.net;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Workflow;

/**
 * A net under one query, ready to be unfolded or run with tokens.
 *
 * @param diagram the workflow whose elements the nodes and arcs stand for
 * @param from null for the start of the process
 * @param resumption null unless a running case goes on
 * @param to empty for the end of the process
 */
public record BoundNet(
    Workflow diagram,
    TokenNet net,
    RoutingRules routing,
    @Nullable NetNode from,
    @Nullable InitialMarking resumption,
    Set<NetNode> to) {
  /** The net of a workflow of states, composites and regions. */
  public static BoundNet of(Problem problem, Watchdog watchdog) {
    Unfolding unfolding = problem.unfolding();
    for (StructureRules.Fault fault : StructureRules.faults(unfolding.workflow())) {
      throw new WqlException(ErrorCode.INVALID_MODEL, fault.message());
    }
    TokenNet net = StatechartNetBuilder.build(unfolding, watchdog);
    NetNode from = problem.from() == null ? null : net.performances(problem.from()).get(0);
    Set<NetNode> to = new LinkedHashSet<>();
    problem.to().forEach(state -> to.addAll(net.performances(state)));
    return new BoundNet(
        unfolding.stored(), net, new RoutingRules(net, problem, to), from, null, to);
  }

  public NetNode start() {
    return from != null ? from : net.start();
  }

  /** The nodes that a run may get to, also after the scopes around its start are done. */
  public BitSet reachable() {
    List<NetNode> origins = new ArrayList<>();
    if (resumption == null) {
      origins.add(start());
    } else {
      resumption.positions().forEach(position -> origins.add(position.node()));
    }
    begun().forEach(around -> around.out.forEach(arc -> origins.add(arc.target)));
    return net.reachable(origins);
  }

  /** The scopes in which a run starts. */
  public Stream<NetNode> begun() {
    return resumption == null ? start().scopesAround() : resumption.begun();
  }
}
