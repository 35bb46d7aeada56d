package org.wql.engine.blocks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.blocks.SequentialFragment.Block;
import org.wql.engine.net.Arc;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.RoutingRules;

/**
 * Finds the blocks of concurrent flows in a net. It follows each arc out of a fork up to the joins
 * where it has to wait, and closes a join once the fragments of this fork mark all its arcs in.
 * Arcs that merge without a join are followed separately, so their common part is repeated.
 */
final class BlockDecomposition {
  static final int MOST_STEPS = 200_000;

  private static final int MOST_DEPTH = 100;

  /** Each set of the optional arcs out of a node becomes a block of its own. */
  private static final int MOST_OPTIONAL = 10;

  private final RoutingRules routing;
  private final BitSet reachable;
  private final Watchdog watchdog;
  private final Set<NetNode> openForks = new HashSet<>();
  private final Map<NetNode, SequentialFragment> closedOn = new HashMap<>();
  private int steps;

  private BlockDecomposition(BoundNet bound, NetNode origin, Watchdog watchdog) {
    this.routing = bound.routing();
    this.reachable = bound.net().reachable(List.of(origin));
    this.watchdog = watchdog;
  }

  /** The fragment of the process from one of its own nodes on. */
  static SequentialFragment from(NetNode origin, BoundNet bound, Watchdog watchdog)
      throws UnstructuredFlow {
    return new BlockDecomposition(bound, origin, watchdog).whole(bound.net().root(), origin, null);
  }

  private SequentialFragment whole(
      NetNode scope, NetNode origin, @Nullable SequentialFragment outer) throws UnstructuredFlow {
    SequentialFragment fragment = new SequentialFragment(scope, outer);
    fragment.add(origin);
    walk(fragment);
    Optional<Arc> waiting = fragment.arrivals().stream().findFirst();
    if (waiting.isPresent()) {
      throw UnstructuredFlow.at(waiting.get().target);
    }
    return fragment;
  }

  private void walk(SequentialFragment fragment) throws UnstructuredFlow {
    do {
      while (!fragment.open.isEmpty()) {
        pass(fragment, fragment.open.remove());
      }
    } while (mergeAlternatives(fragment));
  }

  private void pass(SequentialFragment fragment, NetNode node) throws UnstructuredFlow {
    watchdog.check();
    if (++steps > MOST_STEPS) {
      throw UnstructuredFlow.tooLarge(node);
    }
    if (node.start != null) {
      fragment.insides.put(node, whole(node, node.start, fragment));
    }
    if (node.out.isEmpty()) {
      if (!node.halts) {
        fragment.endings.add(Set.of());
      }
    } else if (node.forks()) {
      fragment.blocks.put(node, block(fragment, node));
    } else {
      for (Arc arc : node.out) {
        follow(fragment, arc);
      }
    }
  }

  private static void follow(SequentialFragment from, Arc arc) throws UnstructuredFlow {
    if (arc.spawns) {
      throw new UnstructuredFlow(
          arc.target.quoted() + " starts a token of its own while something else goes on.");
    }
    SequentialFragment fragment = from;
    while (fragment.scope != arc.target.scope) {
      fragment = requireNonNull(fragment.outer);
    }
    if (fragment.stopsAt(arc.target)) {
      fragment.endings.add(Set.of(arc));
    } else {
      fragment.add(arc.target);
    }
  }

  /** Lets the token pass an inclusive join whose arcs in are all its own alternatives. */
  private boolean mergeAlternatives(SequentialFragment fragment) throws UnstructuredFlow {
    for (Arc arrival : fragment.arrivals()) {
      NetNode join = arrival.target;
      List<Set<Arc>> alone = arcsInto(join).stream().map(Set::of).toList();
      if (join.gate == NetNode.Gate.ALL_THAT_CAN_COME
          && fragment.blocks.values().stream().allMatch(block -> block.join() != null)
          && fragment.endings.containsAll(alone)) {
        alone.forEach(fragment.endings::remove);
        fragment.merges.add(join);
        close(join, fragment);
        return true;
      }
    }
    return false;
  }

  private Block block(SequentialFragment around, NetNode fork) throws UnstructuredFlow {
    if (!openForks.add(fork) || openForks.size() > MOST_DEPTH) {
      throw UnstructuredFlow.at(fork);
    } else if (routing.countsVisits(fork)) {
      throw new UnstructuredFlow(
          "The ways out of " + fork.quoted() + " differ from visit to visit.");
    } else if (fork.split == NetNode.Split.SOME && fork.out.size() > MOST_OPTIONAL) {
      throw UnstructuredFlow.tooLarge(fork);
    }
    List<SequentialFragment> fragments = new ArrayList<>();
    for (Arc arc : fork.out) {
      SequentialFragment fragment = new SequentialFragment(around.scope, around.outer);
      fragment.firstArc = arc;
      follow(fragment, arc);
      fragments.add(complete(fragment, fork));
    }
    Block block = meeting(fragments, fork);
    while (block != null && block.fragments().size() < fragments.size()) {
      SequentialFragment merged = new SequentialFragment(around.scope, around.outer);
      merged.firstBlock = block;
      close(requireNonNull(block.join()), merged);
      fragments.set(fragments.indexOf(block.fragments().get(0)), complete(merged, fork));
      fragments.removeAll(block.fragments());
      block = meeting(fragments, fork);
    }
    openForks.remove(fork);
    if (block != null) {
      close(requireNonNull(block.join()), around);
      return block;
    }
    around.endings.add(leftOpen(fragments, fork));
    return new Block(fragments, null);
  }

  /** Walks a fragment of a fork, which must mark the same joins however it goes. */
  private SequentialFragment complete(SequentialFragment fragment, NetNode fork)
      throws UnstructuredFlow {
    walk(fragment);
    if (fragment.endings.stream().map(BlockDecomposition::awaited).distinct().count() > 1) {
      throw UnstructuredFlow.at(fork);
    }
    return fragment;
  }

  /** An inclusive join does not mind by which of its arcs a token comes. */
  private static Set<Object> awaited(Set<Arc> ending) {
    return ending.stream()
        .map(arc -> arc.target.gate == NetNode.Gate.ALL_ARCS ? arc : arc.target)
        .collect(Collectors.toSet());
  }

  /** Some of the fragments that come to one join and no other, and mark all its arcs in once. */
  private @Nullable Block meeting(List<SequentialFragment> fragments, NetNode fork) {
    List<NetNode> joins =
        fragments.stream()
            .flatMap(s -> s.arrivals().stream())
            .map(w -> w.target)
            .distinct()
            .toList();
    for (NetNode join : joins) {
      List<SequentialFragment> coming =
          fragments.stream()
              .filter(fragment -> fragment.arrivals().stream().anyMatch(arc -> arc.target == join))
              .toList();
      List<Arc> marked = coming.stream().flatMap(fragment -> fragment.arrivals().stream()).toList();
      List<Arc> needed = arcsInto(join);
      boolean fits =
          fork.split == NetNode.Split.ALL
              || (join.gate == NetNode.Gate.ALL_THAT_CAN_COME && coming.size() == fragments.size());
      if (fits && marked.size() == needed.size() && new HashSet<>(marked).containsAll(needed)) {
        return new Block(coming, join);
      }
    }
    return null;
  }

  /** What a block marks that has no join of its own. Its fragments must all end, or all wait. */
  private static Set<Arc> leftOpen(List<SequentialFragment> fragments, NetNode fork)
      throws UnstructuredFlow {
    List<Arc> marked =
        fragments.stream().flatMap(fragment -> fragment.arrivals().stream()).toList();
    Set<Arc> distinct = new LinkedHashSet<>(marked);
    if (!marked.isEmpty()
        && (distinct.size() < marked.size()
            || fragments.stream().anyMatch(fragment -> fragment.arrivals().isEmpty())
            || (fork.split == NetNode.Split.SOME
                && marked.stream().anyMatch(arc -> arc.target.gate == NetNode.Gate.ALL_ARCS)))) {
      throw UnstructuredFlow.at(fork);
    }
    return distinct;
  }

  private List<Arc> arcsInto(NetNode join) {
    return join.in.stream()
        .filter(arc -> join.gate == NetNode.Gate.ALL_ARCS || reachable.get(arc.source.index))
        .toList();
  }

  /** Tokens of two fragments would be paired with each other at a join that both pass. */
  private void close(NetNode join, SequentialFragment fragment) throws UnstructuredFlow {
    if (closedOn.computeIfAbsent(join, key -> fragment) != fragment) {
      throw UnstructuredFlow.at(join);
    }
    fragment.add(join);
  }
}
