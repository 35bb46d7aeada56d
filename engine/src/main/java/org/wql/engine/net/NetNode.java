package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.Values;

/**
 * A place that a token passes. It stands for a drawn element, or is a hidden part of one: BPMN's
 * markers and events are spelled out in plain nodes, so that only these have to be run.
 */
public final class NetNode {
  /** What a node waits for. */
  public enum Gate {
    EACH_TOKEN,
    ALL_ARCS,
    ALL_THAT_CAN_COME
  }

  /** Which of its arcs a node takes. */
  public enum Split {
    ONE,
    ALL,
    SOME
  }

  public final int index;

  /** The node that this one runs inside; null for the process itself. */
  public final @Nullable NetNode scope;

  /** The element to name in a message about this node; null for the frame of the process. */
  public final @Nullable State owner;

  public final List<Arc> in = new ArrayList<>(1);
  public final List<Arc> out = new ArrayList<>(1);

  /** The element whose visit this is; null for a hidden node. */
  public @Nullable State stored;

  public Values values = Values.NONE;
  public Gate gate = Gate.EACH_TOKEN;
  public Split split = Split.ONE;

  /** Where the token starts if this node is a scope, which is done when it holds no token. */
  public @Nullable NetNode start;

  /** Whether it ends its scope, and with it every other token there. */
  public boolean halts;

  /** Whether it is a scope whose start sends a token into each of its regions. */
  boolean hasRegions;

  /** Whether a token is stuck here, where with no arc out it would otherwise end. */
  boolean deadEnd;

  /** In a net for replay, whether it is an event that may happen at any time, or never. */
  public boolean spontaneous;

  /** Copies of one choice have the same counter, and count their visits together. */
  public String counter = "";

  NetNode(int index, @Nullable NetNode scope, @Nullable State owner) {
    this.index = index;
    this.scope = scope;
    this.owner = owner;
  }

  Arc arcTo(NetNode target) {
    Arc arc = new Arc(this, target);
    out.add(arc);
    target.in.add(arc);
    return arc;
  }

  /** Whether it is a region or a region's initial state, which start with their composite. */
  public boolean startsRegion() {
    return scope != null
        && (scope.hasRegions
            || (scope.start == this && scope.scope != null && scope.scope.hasRegions));
  }

  public boolean waits() {
    return gate != Gate.EACH_TOKEN;
  }

  public boolean forks() {
    return split != Split.ONE;
  }

  /** Whether a token that has finished this node is used up. */
  public boolean isLast() {
    return out.isEmpty() && !deadEnd;
  }

  /** Whether the token ends here, at least within its own scope. */
  boolean ends() {
    return !deadEnd && out.stream().allMatch(arc -> arc.spawns);
  }

  /** This node, or the scope around it, that lies directly in the given one. */
  public @Nullable NetNode within(@Nullable NetNode outer) {
    NetNode at = this;
    while (at != null && at.scope != outer) {
      at = at.scope;
    }
    return at;
  }

  /** The innermost first. */
  public Stream<NetNode> scopesAround() {
    return Stream.iterate(scope, Objects::nonNull, around -> around.scope);
  }

  boolean isInside(NetNode outer) {
    return within(outer) != null;
  }

  public String quoted() {
    return owner == null ? "the start" : BpmnAttributes.quoted(owner);
  }
}
