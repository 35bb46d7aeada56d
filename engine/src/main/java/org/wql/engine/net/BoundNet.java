package org.wql.engine.net;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Workflow;

/**
 * A net under one query, ready to be unfolded or run with tokens.
 *
 * @param diagram the workflow that the net spells out, with the query's values
 * @param from null for the start of the process
 * @param resumption null unless a running case goes on
 * @param to empty for the end of the process
 */
public record BoundNet(
    Workflow diagram,
    TokenNet net,
    RoutingRules choices,
    Supplier<ArcRules> books,
    @Nullable NetNode from,
    @Nullable InitialMarking resumption,
    Set<NetNode> to) {
  public NetNode start() {
    return from != null ? from : net.start();
  }

  /** The nodes that a run may get to, also after the scopes around its start are done. */
  public BitSet reachable() {
    List<NetNode> origins = new ArrayList<>();
    if (resumption == null) {
      origins.add(start());
    } else {
      resumption.stands().forEach(stand -> origins.add(stand.node()));
    }
    begun().forEach(around -> around.out.forEach(way -> origins.add(way.target)));
    return net.reachable(origins);
  }

  /** The scopes in which a run starts. */
  public Stream<NetNode> begun() {
    return resumption == null ? start().scopesAround() : resumption.begun();
  }
}
