package org.wql.engine.bpmn;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Workflow;

/**
 * A net under one query, ready to be unfolded or run with tokens.
 *
 * @param diagram the workflow that the net spells out, with the query's values
 * @param from null for the start of the process
 * @param to empty for the end of the process
 */
record Course(
    Workflow diagram,
    Net net,
    Choices choices,
    Supplier<RuleBook> books,
    @Nullable Node from,
    Set<Node> to) {
  Node start() {
    return from != null ? from : net.start();
  }

  /** The nodes that a run may get to, also after the scopes around its start are done. */
  BitSet reachable() {
    List<Node> origins = new ArrayList<>(List.of(start()));
    for (Node around = start().scope; around != null; around = around.scope) {
      around.out.forEach(way -> origins.add(way.target));
    }
    return net.reachable(origins);
  }
}
