package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/** What all runs with tokens share: the net, and what was worked out about it beforehand. */
final class Board {
  private final Course course;
  private final int[] ranks;
  private final int[] counters;
  private final int counterCount;
  private final BitSet ends = new BitSet();
  private final Set<Node> partlyRun = new HashSet<>();
  private final Map<Way, BitSet> upstream = new HashMap<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<Value, Distribution> times = new HashMap<>();
  private final Map<Node, List<Way>> skipped = new HashMap<>();
  private final Ticks ticks;

  Board(Course course) {
    this.course = course;
    List<Node> nodes = course.net().nodes();
    ranks = ranks(course.net());
    counters = new int[nodes.size()];
    Map<String, Integer> named = new HashMap<>();
    for (Node node : nodes) {
      counters[node.index] =
          course.choices().countsVisits(node)
              ? named.computeIfAbsent(node.counter, key -> named.size())
              : -1;
      learnTime(node.values);
      node.out.forEach(way -> learnTime(way.values()));
      if (node.gate == Node.Gate.ALL_THAT_CAN_COME) {
        node.in.forEach(way -> upstream.put(way, Net.upstream(way)));
      }
    }
    counterCount = named.size();
    ticks = Ticks.of(times.values());
    course.to().forEach(node -> ends.set(node.index));
    Stream.concat(Stream.ofNullable(course.from()), course.to().stream())
        .flatMap(node -> Stream.iterate(node.scope, Objects::nonNull, around -> around.scope))
        .forEach(partlyRun::add);
    for (Node at = course.from(); at != null && at.scope != null; at = at.scope) {
      skipped.put(at.scope, findSkippedWays(at.scope));
    }
    Stream.<Element>concat(
            course.diagram().states().stream(), course.diagram().transitions().stream())
        .forEach(element -> positions.put(element.uri(), positions.size()));
  }

  private void learnTime(Values values) {
    if (values.time() != null) {
      times.computeIfAbsent(values.time(), time -> Distribution.of(time, Measure.TIME));
    }
  }

  /** Depth first, so that at one instant the first way out of a fork goes on before the second. */
  private static int[] ranks(Net net) {
    int[] ranks = new int[net.nodes().size()];
    int next = 0;
    Deque<Node> open = new ArrayDeque<>(List.of(net.root()));
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (ranks[node.index] == 0) {
        ranks[node.index] = ++next;
        for (int i = node.out.size() - 1; i >= 0; i--) {
          if (!node.out.get(i).leavesScope()) {
            open.push(node.out.get(i).target);
          }
        }
        if (node.start != null) {
          open.push(node.start);
        }
      }
    }
    // What only an exit leads to comes last.
    return Arrays.stream(ranks).map(rank -> rank == 0 ? Integer.MAX_VALUE : rank).toArray();
  }

  Course course() {
    return course;
  }

  Ticks ticks() {
    return ticks;
  }

  int rank(Node node) {
    return ranks[node.index];
  }

  int counterCount() {
    return counterCount;
  }

  boolean isEnd(Node node) {
    return ends.get(node.index);
  }

  /** Whether a token at this node can come along a way into an inclusive join. */
  boolean canCome(Node node, Way entry) {
    return requireNonNull(upstream.get(entry)).get(node.index);
  }

  /** A scope's own values are not used where only a part of it runs. */
  Step step(Node node, List<Measure> measures, UniformRandomProvider random) {
    Values values = partlyRun.contains(node) ? Values.NONE : node.values;
    return new Step(position(node.stored), counters[node.index], amounts(values, measures, random));
  }

  Step step(Way way, List<Measure> measures, UniformRandomProvider random) {
    return new Step(position(way.stored), -1, amounts(way.values(), measures, random));
  }

  private int position(@Nullable Element element) {
    return element == null ? -1 : requireNonNull(positions.get(element.uri()));
  }

  private List<@Nullable DoubleSupplier> amounts(
      Values values, List<Measure> measures, UniformRandomProvider random) {
    List<@Nullable DoubleSupplier> amounts = new ArrayList<>();
    for (Measure measure : measures) {
      Value value = values.get(measure);
      if (value == null) {
        amounts.add(null);
      } else if (measure.isTime()) {
        amounts.add(inTicks(requireNonNull(times.get(value)), random));
      } else {
        amounts.add(Distribution.of(value, measure).sampler(random));
      }
    }
    return amounts;
  }

  private DoubleSupplier inTicks(Distribution time, UniformRandomProvider random) {
    DoubleSupplier seconds = time.sampler(random);
    return time.discrete() != null
        ? () -> (double) ticks.of(seconds.getAsDouble())
        : () -> seconds.getAsDouble() * ticks.perUnit();
  }

  /**
   * The ways into parallel joins that a run from FROM does not wait for the first time, because
   * only the ways beside FROM lead to them.
   */
  List<Way> skippedWays(Node scope) {
    return skipped.getOrDefault(scope, List.of());
  }

  private List<Way> findSkippedWays(Node scope) {
    Node position = requireNonNull(course.start().within(scope));
    List<Way> found = new ArrayList<>();
    for (Node join : course.net().nodes()) {
      if (join.scope == scope && join.gate == Node.Gate.ALL_WAYS) {
        List<Way> others =
            join.in.stream().filter(way -> !Net.upstream(way).get(position.index)).toList();
        found.addAll(others.size() < join.in.size() ? others : List.of());
      }
    }
    return found;
  }
}
