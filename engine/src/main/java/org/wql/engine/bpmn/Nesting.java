package org.wql.engine.bpmn;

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
import org.wql.engine.bpmn.Strand.Block;
import org.wql.engine.catalog.Watchdog;

/**
 * Finds the blocks of concurrent flows in a net. It follows each way out of a fork up to the joins
 * where it has to wait, and closes a join once the strands of this fork mark all its ways in. Ways
 * that merge without a join are followed separately, so their common part is repeated.
 */
final class Nesting {
  static final int MOST_STEPS = 200_000;

  private static final int MOST_DEPTH = 100;

  /** Each set of the optional ways out of a node becomes a block of its own. */
  private static final int MOST_OPTIONAL = 10;

  private final Choices choices;
  private final BitSet reachable;
  private final Watchdog watchdog;
  private final Set<Node> openForks = new HashSet<>();
  private final Map<Node, Strand> closedOn = new HashMap<>();
  private int steps;

  private Nesting(Course course, Node origin, Watchdog watchdog) {
    this.choices = course.choices();
    this.reachable = course.net().reachable(List.of(origin));
    this.watchdog = watchdog;
  }

  /** The strand of the process from one of its own nodes on. */
  static Strand from(Node origin, Course course, Watchdog watchdog) throws NotNested {
    return new Nesting(course, origin, watchdog).whole(course.net().root(), origin, null);
  }

  private Strand whole(Node scope, Node origin, @Nullable Strand outer) throws NotNested {
    Strand strand = new Strand(scope, outer);
    strand.add(origin);
    walk(strand);
    Optional<Way> waiting = strand.arrivals().stream().findFirst();
    if (waiting.isPresent()) {
      throw NotNested.at(waiting.get().target);
    }
    return strand;
  }

  private void walk(Strand strand) throws NotNested {
    do {
      while (!strand.open.isEmpty()) {
        pass(strand, strand.open.remove());
      }
    } while (mergeAlternatives(strand));
  }

  private void pass(Strand strand, Node node) throws NotNested {
    watchdog.check();
    if (++steps > MOST_STEPS) {
      throw NotNested.tooLarge(node);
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
      for (Way way : node.out) {
        follow(strand, way);
      }
    }
  }

  private static void follow(Strand from, Way way) throws NotNested {
    if (way.spawns) {
      throw new NotNested(
          way.target.quoted() + " starts a token of its own while something else goes on.");
    }
    Strand strand = from;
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
  private boolean mergeAlternatives(Strand strand) throws NotNested {
    for (Way arrival : strand.arrivals()) {
      Node join = arrival.target;
      List<Set<Way>> alone = waysInto(join).stream().map(Set::of).toList();
      if (join.gate == Node.Gate.ALL_THAT_CAN_COME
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

  private Block block(Strand around, Node fork) throws NotNested {
    if (!openForks.add(fork) || openForks.size() > MOST_DEPTH) {
      throw NotNested.at(fork);
    } else if (choices.countsVisits(fork)) {
      throw new NotNested("The ways out of " + fork.quoted() + " differ from visit to visit.");
    } else if (fork.split == Node.Split.SOME && fork.out.size() > MOST_OPTIONAL) {
      throw NotNested.tooLarge(fork);
    }
    List<Strand> strands = new ArrayList<>();
    for (Way way : fork.out) {
      Strand strand = new Strand(around.scope, around.outer);
      strand.firstWay = way;
      follow(strand, way);
      strands.add(complete(strand, fork));
    }
    Block block = meeting(strands, fork);
    while (block != null && block.strands().size() < strands.size()) {
      Strand merged = new Strand(around.scope, around.outer);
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
  private Strand complete(Strand strand, Node fork) throws NotNested {
    walk(strand);
    if (strand.endings.stream().map(Nesting::awaited).distinct().count() > 1) {
      throw NotNested.at(fork);
    }
    return strand;
  }

  /** An inclusive join does not mind by which of its ways a token comes. */
  private static Set<Object> awaited(Set<Way> ending) {
    return ending.stream()
        .map(way -> way.target.gate == Node.Gate.ALL_WAYS ? way : way.target)
        .collect(Collectors.toSet());
  }

  /** Some of the strands that come to one join and no other, and mark all its ways in once. */
  private @Nullable Block meeting(List<Strand> strands, Node fork) {
    List<Node> joins =
        strands.stream().flatMap(s -> s.arrivals().stream()).map(w -> w.target).distinct().toList();
    for (Node join : joins) {
      List<Strand> coming =
          strands.stream()
              .filter(strand -> strand.arrivals().stream().anyMatch(way -> way.target == join))
              .toList();
      List<Way> marked = coming.stream().flatMap(strand -> strand.arrivals().stream()).toList();
      List<Way> needed = waysInto(join);
      boolean fits =
          fork.split == Node.Split.ALL
              || (join.gate == Node.Gate.ALL_THAT_CAN_COME && coming.size() == strands.size());
      if (fits && marked.size() == needed.size() && new HashSet<>(marked).containsAll(needed)) {
        return new Block(coming, join);
      }
    }
    return null;
  }

  /** What a block marks that has no join of its own. Its strands must all end, or all wait. */
  private static Set<Way> leftOpen(List<Strand> strands, Node fork) throws NotNested {
    List<Way> marked = strands.stream().flatMap(strand -> strand.arrivals().stream()).toList();
    Set<Way> distinct = new LinkedHashSet<>(marked);
    if (!marked.isEmpty()
        && (distinct.size() < marked.size()
            || strands.stream().anyMatch(strand -> strand.arrivals().isEmpty())
            || (fork.split == Node.Split.SOME
                && marked.stream().anyMatch(way -> way.target.gate == Node.Gate.ALL_WAYS)))) {
      throw NotNested.at(fork);
    }
    return distinct;
  }

  private List<Way> waysInto(Node join) {
    return join.in.stream()
        .filter(way -> join.gate == Node.Gate.ALL_WAYS || reachable.get(way.source.index))
        .toList();
  }

  /** Tokens of two strands would be paired with each other at a join that both pass. */
  private void close(Node join, Strand strand) throws NotNested {
    if (closedOn.computeIfAbsent(join, key -> strand) != strand) {
      throw NotNested.at(join);
    }
    strand.add(join);
  }
}
