package org.wql.engine.events;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.net.Arc;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.NetElement;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.TokenNet;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/** What all runs with tokens share: the net, and what was worked out about it beforehand. */
public final class SimulationModel {
  /** A step that lasts longer with less than this chance is overdue. */
  private static final double OVERDUE = 1e-12;

  private final BoundNet course;
  private final int[] ranks;
  private final int[] counters;
  private final int[] countsAtStart;
  private final BitSet ends = new BitSet();
  private final Set<NetNode> partlyRun = new HashSet<>();
  private final Map<Arc, BitSet> upstream = new HashMap<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<Value, Distribution> times = new HashMap<>();
  private final Map<NetNode, List<Arc>> skipped = new HashMap<>();
  private final Ticks ticks;

  public SimulationModel(BoundNet course) {
    this.course = course;
    List<NetNode> nodes = course.net().nodes();
    ranks = ranks(course.net());
    counters = new int[nodes.size()];
    Map<String, Integer> named = new HashMap<>();
    for (NetNode node : nodes) {
      counters[node.index] =
          course.choices().countsVisits(node)
              ? named.computeIfAbsent(node.counter, key -> named.size())
              : -1;
      learnTime(node.values);
      node.out.forEach(way -> learnTime(way.values()));
      if (node.gate == NetNode.Gate.ALL_THAT_CAN_COME) {
        node.in.forEach(way -> upstream.put(way, TokenNet.upstream(way)));
      }
    }
    countsAtStart = new int[named.size()];
    for (NetNode node : nodes) {
      if (counters[node.index] >= 0 && course.resumption() != null) {
        countsAtStart[counters[node.index]] = course.resumption().choicesMade(node);
      }
    }
    ticks = Ticks.of(times.values());
    course.to().forEach(node -> ends.set(node.index));
    Stream.concat(course.begun(), course.to().stream().flatMap(NetNode::scopesAround))
        .forEach(partlyRun::add);
    for (NetNode at = course.from(); at != null && at.scope != null; at = at.scope) {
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
  private static int[] ranks(TokenNet net) {
    int[] ranks = new int[net.nodes().size()];
    // A way out of a scope goes on in the thread of that scope.
    Map<NetNode, List<NetNode>> successors = new HashMap<>();
    for (NetNode node : net.nodes()) {
      for (Arc way : node.out) {
        successors
            .computeIfAbsent(
                requireNonNull(node.within(way.target.scope)), key -> new ArrayList<>())
            .add(way.target);
      }
    }
    int next = 0;
    Deque<NetNode> open = new ArrayDeque<>(List.of(net.root()));
    while (!open.isEmpty()) {
      NetNode node = open.pop();
      if (ranks[node.index] == 0) {
        ranks[node.index] = ++next;
        List<NetNode> later = successors.getOrDefault(node, List.of());
        for (int i = later.size() - 1; i >= 0; i--) {
          open.push(later.get(i));
        }
        if (node.start != null) {
          open.push(node.start);
        }
      }
    }
    return ranks;
  }

  BoundNet course() {
    return course;
  }

  public Ticks ticks() {
    return ticks;
  }

  int rank(NetNode node) {
    return ranks[node.index];
  }

  /** The counts of visits with which a run starts. */
  int[] newCounts() {
    return countsAtStart.clone();
  }

  boolean isEnd(NetNode node) {
    return ends.get(node.index);
  }

  /** Whether a token at this node can come along a way into an inclusive join. */
  public boolean canCome(NetNode node, Arc entry) {
    return requireNonNull(upstream.get(entry)).get(node.index);
  }

  /** A scope's own values are not used where only a part of it runs. */
  NetElement step(NetNode node, List<Measure> measures, UniformRandomProvider random) {
    Values values = partlyRun.contains(node) ? Values.NONE : node.values;
    return step(node.stored, counters[node.index], values, measures, random);
  }

  NetElement step(Arc way, List<Measure> measures, UniformRandomProvider random) {
    return step(way.stored, -1, way.values(), measures, random);
  }

  private NetElement step(
      @Nullable Element element,
      int counter,
      Values values,
      List<Measure> measures,
      UniformRandomProvider random) {
    return new NetElement(
        position(element), counter, amounts(values, measures, random), rest(values.time(), random));
  }

  /** Draws what is left of a time that has lasted as long as a resumed case says. */
  private @Nullable DoubleSupplier rest(@Nullable Value time, UniformRandomProvider random) {
    double elapsed = course.resumption() == null ? 0 : course.resumption().elapsed();
    if (time == null || elapsed == 0) {
      return null;
    }
    double over = requireNonNull(times.get(time)).below(0, elapsed);
    if (over > 1 - OVERDUE) {
      // Not quite 0, so that the next step is not taken to have begun too.
      return () -> Double.MIN_NORMAL;
    }
    Value longer = new Value.Truncated(time, Math.nextUp(elapsed), Double.POSITIVE_INFINITY);
    DoubleSupplier seconds = Distribution.of(longer, Measure.TIME).sampler(random);
    return () -> (seconds.getAsDouble() - elapsed) * ticks.perUnit();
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
  List<Arc> skippedWays(NetNode scope) {
    return skipped.getOrDefault(scope, List.of());
  }

  private List<Arc> findSkippedWays(NetNode scope) {
    NetNode position = requireNonNull(course.start().within(scope));
    List<Arc> found = new ArrayList<>();
    for (NetNode join : course.net().nodes()) {
      if (join.scope == scope && join.gate == NetNode.Gate.ALL_WAYS) {
        List<Arc> others =
            join.in.stream().filter(way -> !TokenNet.upstream(way).get(position.index)).toList();
        found.addAll(others.size() < join.in.size() ? others : List.of());
      }
    }
    return found;
  }
}
