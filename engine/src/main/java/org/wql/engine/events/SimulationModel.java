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
import org.wql.engine.net.Arc;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.TokenNet;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/** What all runs with tokens share: the net, and what was worked out about it beforehand. */
public final class SimulationModel {
  /** A step that lasts longer with less than this chance is overdue. */
  private static final double OVERDUE = 1e-12;

  /** The ticks of cases that share a clock. */
  static final Ticks MICROSECONDS = new Ticks(1e6);

  private static final int[] NO_COUNTS = {};

  private final BoundNet bound;
  private final boolean sharesClock;
  private final int[] ranks;
  private final int[] counters;
  private final int[] countsAtStart;
  private final BitSet ends = new BitSet();
  private final Set<NetNode> partlyRun = new HashSet<>();

  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<Value, Distribution> times = new HashMap<>();
  private final Map<NetNode, List<Arc>> skipped = new HashMap<>();
  private final Ticks ticks;

  /** For cases that run alone. Their ticks fit the net's times, so that ties are exact. */
  public SimulationModel(BoundNet bound) {
    this(bound, false);
  }

  /**
   * For cases under load. Every time is rounded to a microsecond, so that sums are exact at any
   * instant.
   */
  public static SimulationModel onSharedClock(BoundNet bound) {
    return new SimulationModel(bound, true);
  }

  private SimulationModel(BoundNet bound, boolean sharesClock) {
    this.bound = bound;
    this.sharesClock = sharesClock;
    List<NetNode> nodes = bound.net().nodes();
    ranks = ranks(bound.net());
    counters = new int[nodes.size()];
    Map<String, Integer> named = new HashMap<>();
    nodes.stream()
        .filter(bound.routing()::countsVisits)
        .forEach(node -> named.putIfAbsent(node.counter, named.size()));
    for (NetNode node : nodes) {
      counters[node.index] = named.getOrDefault(node.counter, -1);
      learnTime(node.values);
      node.out.forEach(arc -> learnTime(arc.values()));
    }
    countsAtStart = new int[named.size()];
    for (NetNode node : nodes) {
      if (counters[node.index] >= 0 && bound.resumption() != null) {
        countsAtStart[counters[node.index]] = bound.resumption().choicesMade(node);
      }
    }
    ticks = sharesClock ? MICROSECONDS : Ticks.of(times.values());
    bound.to().forEach(node -> ends.set(node.index));
    Stream.concat(bound.begun(), bound.to().stream().flatMap(NetNode::scopesAround))
        .forEach(partlyRun::add);
    for (NetNode at = bound.from(); at != null && at.scope != null; at = at.scope) {
      skipped.put(at.scope, findSkippedArcs(at.scope));
    }
    Stream.<Element>concat(
            bound.diagram().states().stream(), bound.diagram().transitions().stream())
        .forEach(element -> positions.put(element.uri(), positions.size()));
  }

  private void learnTime(Values values) {
    if (values.time() != null) {
      times.computeIfAbsent(values.time(), time -> Distribution.of(time, Measure.TIME));
    }
  }

  /** Depth first, so that at one instant the first arc out of a fork goes on before the second. */
  private static int[] ranks(TokenNet net) {
    int[] ranks = new int[net.nodes().size()];
    // An arc out of a scope goes on in the thread of that scope.
    Map<NetNode, List<NetNode>> successors = new HashMap<>();
    for (NetNode node : net.nodes()) {
      for (Arc arc : node.out) {
        successors
            .computeIfAbsent(requireNonNull(node.within(arc.scope)), key -> new ArrayList<>())
            .add(arc.target);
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

  BoundNet bound() {
    return bound;
  }

  public Ticks ticks() {
    return ticks;
  }

  int rank(NetNode node) {
    return ranks[node.index];
  }

  /** The counts of visits with which a run starts. */
  int[] newCounts() {
    return countsAtStart.length == 0 ? NO_COUNTS : countsAtStart.clone();
  }

  boolean isEnd(NetNode node) {
    return ends.get(node.index);
  }

  /** A scope's own values are not used where only a part of it runs. */
  VisitSampler sampler(NetNode node, List<Measure> costs, UniformRandomProvider random) {
    Values values = partlyRun.contains(node) ? Values.NONE : node.values;
    return sampler(node.stored, counters[node.index], values, costs, random, node);
  }

  VisitSampler sampler(Arc arc, List<Measure> costs, UniformRandomProvider random) {
    return sampler(arc.stored, -1, arc.values(), costs, random, null);
  }

  private VisitSampler sampler(
      @Nullable Element element,
      int counter,
      Values values,
      List<Measure> costs,
      UniformRandomProvider random,
      @Nullable NetNode node) {
    Value time = values.time();
    DoubleSupplier ticked = time == null ? null : inTicks(time, random);
    List<@Nullable DoubleSupplier> amounts = new ArrayList<>();
    for (Measure cost : costs) {
      Value value = values.get(cost);
      amounts.add(value == null ? null : Distribution.of(value, cost).sampler(random));
    }
    boolean affectsTotals =
        time != null
            || counter >= 0
            || (node != null && node.start != null)
            || amounts.stream().anyMatch(Objects::nonNull);
    return new VisitSampler(
        position(element),
        counter,
        ticked,
        amounts,
        rest(time, random),
        node != null && node.startsRegion(),
        affectsTotals);
  }

  /** Draws what is left of a time that has lasted as long as a resumed case says. */
  private @Nullable DoubleSupplier rest(@Nullable Value time, UniformRandomProvider random) {
    double elapsed = bound.resumption() == null ? 0 : bound.resumption().elapsed();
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

  DoubleSupplier inTicks(Value value, UniformRandomProvider random) {
    Distribution known = times.get(value);
    Distribution time = known != null ? known : Distribution.of(value, Measure.TIME);
    DoubleSupplier seconds = time.sampler(random);
    double perSecond = ticks.perUnit();
    if (time.discrete() != null) {
      return () -> (double) ticks.of(seconds.getAsDouble());
    }
    return sharesClock
        ? () -> Math.rint(seconds.getAsDouble() * perSecond)
        : () -> seconds.getAsDouble() * perSecond;
  }

  /**
   * The arcs into parallel joins that a run from FROM does not wait for the first time, because
   * only the arcs beside FROM lead to them.
   */
  List<Arc> skippedArcs(NetNode scope) {
    return skipped.getOrDefault(scope, List.of());
  }

  private List<Arc> findSkippedArcs(NetNode scope) {
    NetNode position = requireNonNull(bound.start().within(scope));
    List<Arc> found = new ArrayList<>();
    for (NetNode join : bound.net().nodes()) {
      if (join.scope == scope && join.gate == NetNode.Gate.ALL_ARCS) {
        List<Arc> others =
            join.in.stream().filter(arc -> !TokenNet.upstream(arc).get(position.index)).toList();
        found.addAll(others.size() < join.in.size() ? others : List.of());
      }
    }
    return found;
  }
}
