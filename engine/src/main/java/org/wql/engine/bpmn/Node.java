package org.wql.engine.bpmn;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.State;
import org.wql.engine.model.Values;

/**
 * A place that a token passes. It stands for a drawn element, or is a hidden part of one: BPMN's
 * markers and events are spelled out in plain nodes, so that only these have to be run.
 */
final class Node {
  /** What a node waits for. */
  enum Gate {
    EACH_TOKEN,
    ALL_WAYS,
    ALL_THAT_CAN_COME
  }

  /** Which of its ways a node takes. */
  enum Split {
    ONE,
    ALL,
    SOME
  }

  final int index;

  /** The node that this one runs inside; null for the process itself. */
  final @Nullable Node scope;

  /** The element to name in a message about this node; null for the frame of the process. */
  final @Nullable State owner;

  final List<Way> in = new ArrayList<>(1);
  final List<Way> out = new ArrayList<>(1);

  /** The element whose visit this is; null for a hidden node. */
  @Nullable State stored;

  Values values = Values.NONE;
  Gate gate = Gate.EACH_TOKEN;
  Split split = Split.ONE;

  /** Where the token starts if this node is a scope, which is done when it holds no token. */
  @Nullable Node start;

  /** Whether it ends its scope, and with it every other token there. */
  boolean halts;

  /** Copies of one choice have the same counter, and count their visits together. */
  String counter = "";

  Node(int index, @Nullable Node scope, @Nullable State owner) {
    this.index = index;
    this.scope = scope;
    this.owner = owner;
  }

  Way wayTo(Node target) {
    Way way = new Way(this, target);
    out.add(way);
    target.in.add(way);
    return way;
  }

  boolean waits() {
    return gate != Gate.EACH_TOKEN;
  }

  boolean forks() {
    return split != Split.ONE;
  }

  /** Whether the token ends here. */
  boolean ends() {
    return out.stream().allMatch(way -> way.spawns);
  }

  /** This node, or the scope around it, that lies directly in the given one. */
  @Nullable Node within(@Nullable Node outer) {
    Node at = this;
    while (at != null && at.scope != outer) {
      at = at.scope;
    }
    return at;
  }

  /** The innermost first. */
  Stream<Node> scopesAround() {
    return Stream.iterate(scope, Objects::nonNull, around -> around.scope);
  }

  boolean isInside(Node outer) {
    return within(outer) != null;
  }

  String quoted() {
    return owner == null ? "the start" : Notation.quoted(owner);
  }
}
