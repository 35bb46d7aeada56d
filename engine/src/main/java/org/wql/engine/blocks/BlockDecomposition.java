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
 * Finds the blocks of concurrent flows in a net. It follows each way out of a fork up to the joins
 * where it has to wait, and closes a join once the strands of this fork mark all its ways in. Ways
 * that merge without a join are followed separately, so their common part is repeated.
 */
final class BlockDecomposition {
  static final int MOST_STEPS = 200_000;

  private static final int MOST_DEPTH = 100;

  /** Each set of the optional ways out of a node becomes a block of its own. */
  private static final int MOST_OPTIONAL = 10;

  private final RoutingRules choices;
  private final BitSet reachable;
  private final Watchdog watchdog;
  private final Set<NetNode> openForks = new HashSet<>();
  private final Map<NetNode, SequentialFragment> closedOn = new HashMap<>();
  private int steps;

  private BlockDecomposition(BoundNet course, NetNode origin, Watchdog watchdog) {
    this.choices = course.choices();
    this.reachable = course.net().reachable(List.of(origin));
    this.watchdog = watchdog;
  }

  /** The strand of the process from one of its own nodes on. */
  static SequentialFragment from(NetNode origin, BoundNet course, Watchdog watchdog)
      throws UnstructuredFlow {
    return new BlockDecomposition(course, origin, watchdog)
        .whole(course.net().root(), origin, null);
  }

  private SequentialFragment whole(
      NetNode scope, NetNode origin, @Nullable SequentialFragment outer) throws UnstructuredFlow {
    SequentialFragment strand = new SequentialFragment(scope, outer);
    strand.add(origin);
    walk(strand);
    Optional<Arc> waiting = strand.arrivals().stream().findFirst();
    if (waiting.isPresent()) {
      throw UnstructuredFlow.at(waiting.get().target);
    }
    return strand;
  }

  private void walk(SequentialFragment strand) throws UnstructuredFlow {
    do {
      while (!strand.open.isEmpty()) {
        pass(strand, strand.open.remove());
      }
    } while (mergeAlternatives(strand));
  }

  private void pass(SequentialFragment strand, NetNode node) throws UnstructuredFlow {
    watchdog.check();
    if (++steps > MOST_STEPS) {
      throw UnstructuredFlow.tooLarge(node);
    }
    if (node.start != null) {
      strand.insides.put(node, whole(node, node.start, strand));
    }
    if (node.out.isEmpty()) {
      if (!node.halts) {
        strand.endings.add(Set.of());
      }
    } else if (node.forks()) {
      strand.blocks.put(node, block(strand, node));
    } else {
      for (Arc way : node.out) {
        follow(strand, way);
      }
    }
  }

  private static void follow(SequentialFragment from, Arc way) throws UnstructuredFlow {
    if (way.spawns) {
      throw new UnstructuredFlow(
          way.target.quoted() + " starts a token of its own while something else goes on.");
    }
    SequentialFragment strand = from;
    while (strand.scope != way.target.scope) {
      strand = requireNonNull(strand.outer);
    }
    if (strand.stopsAt(way.target)) {
      strand.endings.add(Set.of(way));
    } else {
      strand.add(way.target);
    }
  }

  /** Lets the token pass an inclusive join whose ways in are all its own alternatives. */
  private boolean mergeAlternatives(SequentialFragment strand) throws UnstructuredFlow {
    for (Arc arrival : strand.arrivals()) {
      NetNode join = arrival.target;
      List<Set<Arc>> alone = waysInto(join).stream().map(Set::of).toList();
      if (join.gate == NetNode.Gate.ALL_THAT_CAN_COME
          && strand.blocks.values().stream().allMatch(block -> block.join() != null)
          && strand.endings.containsAll(alone)) {
        alone.forEach(strand.endings::remove);
        strand.merges.add(join);
        close(join, strand);
        return true;
      }
    }
    return false;
  }

  private Block block(SequentialFragment around, NetNode fork) throws UnstructuredFlow {
    if (!openForks.add(fork) || openForks.size() > MOST_DEPTH) {
      throw UnstructuredFlow.at(fork);
    } else if (choices.countsVisits(fork)) {
      throw new UnstructuredFlow(
          "The ways out of " + fork.quoted() + " differ from visit to visit.");
    } else if (fork.split == NetNode.Split.SOME && fork.out.size() > MOST_OPTIONAL) {
      throw UnstructuredFlow.tooLarge(fork);
    }
    List<SequentialFragment> strands = new ArrayList<>();
    for (Arc way : fork.out) {
      SequentialFragment strand = new SequentialFragment(around.scope, around.outer);
      strand.firstWay = way;
      follow(strand, way);
      strands.add(complete(strand, fork));
    }
    Block block = meeting(strands, fork);
    while (block != null && block.strands().size() < strands.size()) {
      SequentialFragment merged = new SequentialFragment(around.scope, around.outer);
      merged.firstBlock = block;
      close(requireNonNull(block.join()), merged);
      strands.set(strands.indexOf(block.strands().get(0)), complete(merged, fork));
      strands.removeAll(block.strands());
      block = meeting(strands, fork);
    }
    openForks.remove(fork);
    if (block != null) {
      close(requireNonNull(block.join()), around);
      return block;
    }
    around.endings.add(leftOpen(strands, fork));
    return new Block(strands, null);
  }

  /** Walks a strand of a fork, which must mark the same joins however it goes. */
  private SequentialFragment complete(SequentialFragment strand, NetNode fork)
      throws UnstructuredFlow {
    walk(strand);
    if (strand.endings.stream().map(BlockDecomposition::awaited).distinct().count() > 1) {
      throw UnstructuredFlow.at(fork);
    }
    return strand;
  }

  /** An inclusive join does not mind by which of its ways a token comes. */
  private static Set<Object> awaited(Set<Arc> ending) {
    return ending.stream()
        .map(way -> way.target.gate == NetNode.Gate.ALL_WAYS ? way : way.target)
        .collect(Collectors.toSet());
  }

  /** Some of the strands that come to one join and no other, and mark all its ways in once. */
  private @Nullable Block meeting(List<SequentialFragment> strands, NetNode fork) {
    List<NetNode> joins =
        strands.stream().flatMap(s -> s.arrivals().stream()).map(w -> w.target).distinct().toList();
    for (NetNode join : joins) {
      List<SequentialFragment> coming =
          strands.stream()
              .filter(strand -> strand.arrivals().stream().anyMatch(way -> way.target == join))
              .toList();
      List<Arc> marked = coming.stream().flatMap(strand -> strand.arrivals().stream()).toList();
      List<Arc> needed = waysInto(join);
      boolean fits =
          fork.split == NetNode.Split.ALL
              || (join.gate == NetNode.Gate.ALL_THAT_CAN_COME && coming.size() == strands.size());
      if (fits && marked.size() == needed.size() && new HashSet<>(marked).containsAll(needed)) {
        return new Block(coming, join);
      }
    }
    return null;
  }

  /** What a block marks that has no join of its own. Its strands must all end, or all wait. */
  private static Set<Arc> leftOpen(List<SequentialFragment> strands, NetNode fork)
      throws UnstructuredFlow {
    List<Arc> marked = strands.stream().flatMap(strand -> strand.arrivals().stream()).toList();
    Set<Arc> distinct = new LinkedHashSet<>(marked);
    if (!marked.isEmpty()
        && (distinct.size() < marked.size()
            || strands.stream().anyMatch(strand -> strand.arrivals().isEmpty())
            || (fork.split == NetNode.Split.SOME
                && marked.stream().anyMatch(way -> way.target.gate == NetNode.Gate.ALL_WAYS)))) {
      throw UnstructuredFlow.at(fork);
    }
    return distinct;
  }

  private List<Arc> waysInto(NetNode join) {
    return join.in.stream()
        .filter(way -> join.gate == NetNode.Gate.ALL_WAYS || reachable.get(way.source.index))
        .toList();
  }

  /** Tokens of two strands would be paired with each other at a join that both pass. */
  private void close(NetNode join, SequentialFragment strand) throws UnstructuredFlow {
    if (closedOn.computeIfAbsent(join, key -> strand) != strand) {
      throw UnstructuredFlow.at(join);
    }
    strand.add(join);
  }
}
