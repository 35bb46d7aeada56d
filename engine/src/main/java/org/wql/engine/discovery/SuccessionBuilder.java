package org.wql.engine.discovery;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.replay.SpanAllocation;

/**
 * Turns a process tree into states and transitions: in each scope, a transition for each direct
 * succession among its activities and parallel blocks, with its observed share.
 */
final class SuccessionBuilder {
  /** Beyond so many, the rarest successions of a scope lead over one shared branch. */
  private static final int MOST_SUCCESSIONS = 1000;

  private static final int MANY_ACTIVITIES = 200;
  private static final double NOTABLE_OVERLAP = 0.05;

  /** The share of the next step's entropy that the last one must explain. */
  private static final double LEAST_ORDER = 0.1;

  private static final class Node {
    final State state;
    final Map<Node, CountedEdge> edges = new LinkedHashMap<>();
    final Map<String, DoubleArrayList> costs = new TreeMap<>();
    int visits;

    Node(State state) {
      this.state = state;
    }
  }

  private static final class CountedEdge {
    int count;
    int number = CaseWalks.NONE;
    boolean rare;
  }

  /** The workflow's top level, or a region. */
  private final class ScopeNodes {
    final ProcessTree tree;
    final @Nullable String parent;
    final String suffix;
    final Node initial;
    final Node last;
    final List<Node> composites = new ArrayList<>();
    final List<List<ScopeNodes>> regions = new ArrayList<>();
    @Nullable Node other;

    ScopeNodes(ProcessTree tree, @Nullable String parent, String suffix) {
      this.tree = tree;
      this.parent = parent;
      this.suffix = suffix;
      initial = node("#initial" + suffix, null, StateType.INITIAL, parent);
      last = node("#final" + suffix, null, StateType.FINAL, parent);
      for (ProcessTree.Parallel block : tree.blocks()) {
        int number = ++blocks;
        Node composite = node("#parallel" + number, null, StateType.COMPOSITE, parent);
        List<ScopeNodes> inside = new ArrayList<>();
        for (ProcessTree subtree : block.regions()) {
          String place = number + "_" + (inside.size() + 1);
          Node region = node("#region" + place, null, StateType.REGION, composite.state.uri());
          inside.add(new ScopeNodes(subtree, region.state.uri(), place));
        }
        composites.add(composite);
        regions.add(inside);
      }
    }
  }

  private final StepTable table;
  private final WorkflowName id;
  private final List<Node> nodes = new ArrayList<>();
  private final @Nullable Node[] ofActivity;
  private CaseWalks walks;
  private int blocks;

  /** When all that the present walk has passed had ended. */
  private double ready;

  private SuccessionBuilder(StepTable table, WorkflowName id) {
    this.table = table;
    this.id = id;
    ofActivity = new Node[table.activities.size()];
    walks = new CaseWalks(table);
  }

  static WalkedStructure build(
      StepTable table,
      ProcessTree tree,
      WorkflowName id,
      Watchdog watchdog,
      List<String> warnings) {
    SuccessionBuilder builder = new SuccessionBuilder(table, id);
    ScopeNodes top = builder.new ScopeNodes(tree, null, "");
    builder.walkAll(top, watchdog);
    builder.warnOfOrder(warnings);
    if (builder.markRare(warnings)) {
      builder.walkAll(top, watchdog);
    }
    builder.warnOfOverlap(warnings);
    return new WalkedStructure(builder.workflow(), builder.walks, true);
  }

  private Node node(String local, @Nullable String name, StateType type, @Nullable String parent) {
    Node node = new Node(new State(id.uri() + local, name, type, parent));
    nodes.add(node);
    return node;
  }

  private void walkAll(ScopeNodes top, Watchdog watchdog) {
    for (int c = 0; c < table.cases.size(); c++) {
      watchdog.check();
      Trace trace = table.cases.get(c).trace();
      ready = SpanAllocation.seconds(trace.start());
      walk(top, table.trace(c), SpanAllocation.seconds(trace.end()));
      walks.endCase();
    }
  }

  /** Returns the visit that leads to the first step or block, or NONE if there is no step. */
  private int walk(ScopeNodes scope, int[] trace, double until) {
    int first = CaseWalks.NONE;
    Node at = scope.initial;
    for (int i = 0; i < trace.length; ) {
      int block = scope.tree.blockOf(table.activity[trace[i]]);
      Node next =
          block < 0 ? activity(scope, table.activity[trace[i]]) : scope.composites.get(block);
      int entry = follow(scope, at, next, 0);
      first = i == 0 ? entry : first;
      i = block < 0 ? step(next, trace, i, entry) : pass(scope, block, trace, i, entry);
      at = next;
    }
    follow(scope, at, scope.last, Math.max(0, until - ready));
    return first;
  }

  private int step(Node node, int[] trace, int position, int entry) {
    int step = trace[position];
    walks.step(step, walks.number(node.state.uri()), entry, ready);
    ready = Math.max(ready, table.end[step]);
    node.visits++;
    table
        .steps[step]
        .costs()
        .forEach(
            (name, x) -> node.costs.computeIfAbsent(name, key -> new DoubleArrayList()).add(x));
    return position + 1;
  }

  private int pass(ScopeNodes scope, int block, int[] trace, int from, int entry) {
    ProcessTree.Parallel parallel = scope.tree.blocks().get(block);
    int to = parallel.cut().endOfPass(trace, from);
    double entered = ready;
    double left = ready;
    List<Integer> firsts = new ArrayList<>();
    for (int region = 0; region < parallel.cut().size(); region++) {
      ready = entered;
      int[] own = parallel.cut().project(trace, from, to, region);
      int first = walk(scope.regions.get(block).get(region), own, entered);
      if (first != CaseWalks.NONE) {
        firsts.add(first);
      }
      left = Math.max(left, ready);
    }
    if (parallel.sharedDelay()) {
      walks.fork(entry, firsts);
    }
    ready = left;
    return to;
  }

  private Node activity(ScopeNodes scope, int activity) {
    Node node = ofActivity[activity];
    if (node == null) {
      String name = table.activities.get(activity);
      node = node("/activity#" + Uris.encoded(name), name, StateType.SIMPLE, scope.parent);
      ofActivity[activity] = node;
    }
    return node;
  }

  private int follow(ScopeNodes scope, Node source, Node target, double seconds) {
    CountedEdge edge = source.edges.computeIfAbsent(target, key -> new CountedEdge());
    if (edge.rare) {
      if (scope.other == null) {
        scope.other = node("#other" + scope.suffix, null, StateType.BRANCH, scope.parent);
      }
      Node other = scope.other;
      follow(scope, source, other, 0);
      return follow(scope, other, target, seconds);
    }
    if (edge.count++ == 0) {
      edge.number = walks.number(uri(source, target));
    }
    return walks.visit(edge.number, seconds);
  }

  private String uri(Node source, Node target) {
    return id.uri() + "/transition#" + shortName(source) + "," + shortName(target);
  }

  /** An encoded activity has no tilde, so no other state can take its name. */
  private static String shortName(Node node) {
    return (node.state.name() == null ? "~" : "") + Uris.localName(node.state.uri());
  }

  /** Marks the successions beyond the limit, and forgets the walks if there are any. */
  private boolean markRare(List<String> warnings) {
    List<CountedEdge> inner =
        nodes.stream()
            .filter(node -> node.state.type() != StateType.INITIAL)
            .flatMap(node -> node.edges.values().stream())
            .sorted(Comparator.comparingInt(edge -> -edge.count))
            .toList();
    int kept = Math.max(MOST_SUCCESSIONS, 2 * nodes.size());
    if (inner.size() <= kept) {
      return false;
    }
    inner.subList(kept, inner.size()).forEach(edge -> edge.rare = true);
    warnings.add(
        ("The log has %d different successions. The %d rarest lead over one branch, which keeps how"
                + " often each step occurs, but not what it follows.")
            .formatted(inner.size(), inner.size() - kept));
    for (Node node : nodes) {
      node.edges.values().forEach(edge -> edge.count = 0);
      node.costs.clear();
      node.visits = 0;
    }
    walks = new CaseWalks(table);
    return true;
  }

  private void warnOfOrder(List<String> warnings) {
    int activities = table.activities.size();
    if (activities > MANY_ACTIVITIES) {
      warnings.add(
          "The log has %d activities, so each has few observations. Check that its activity column holds no identifiers."
              .formatted(activities));
    }
    double[] counts = new double[activities];
    double[] before = new double[activities];
    LongIntHashMap pairs = new LongIntHashMap();
    for (int c = 0; c < table.cases.size(); c++) {
      int[] trace = table.trace(c);
      for (int i = 1; i < trace.length; i++) {
        before[table.activity[trace[i - 1]]]++;
        counts[table.activity[trace[i]]]++;
        pairs.addTo((long) table.activity[trace[i - 1]] * activities + table.activity[trace[i]], 1);
      }
    }
    double[] joint = Arrays.stream(pairs.values().toArray()).asDoubleStream().toArray();
    double explained = entropy(counts) + entropy(before) - entropy(joint);
    if (activities > 4 && explained < LEAST_ORDER * entropy(counts)) {
      warnings.add(
          "The log shows almost no structure: a step says little about the next. The workflow keeps how often each occurs.");
    }
  }

  private static double entropy(double[] counts) {
    double all = Arrays.stream(counts).sum();
    return Arrays.stream(counts).filter(n -> n > 0).map(n -> n / all * Math.log(all / n)).sum();
  }

  private void warnOfOverlap(List<String> warnings) {
    long clipped =
        IntStream.range(0, table.size())
            .filter(step -> table.start[step] < Math.min(walks.ready[step], table.end[step]))
            .count();
    if (clipped > NOTABLE_OVERLAP * table.size()) {
      warnings.add(
          ("%d of %d steps overlap an earlier one in a way that fits no parallel region. They follow"
                  + " it, and only the rest of their time counts.")
              .formatted(clipped, table.size()));
    }
  }

  private Workflow workflow() {
    List<State> states = new ArrayList<>();
    List<Transition> transitions = new ArrayList<>();
    for (Node node : nodes) {
      Map<String, Value> costs = new HashMap<>();
      node.costs.forEach(
          (name, seen) ->
              costs.put(name, ElementTimes.observed(Arrays.copyOf(seen.toArray(), node.visits))));
      states.add(node.state.withValues(new Values(null, costs)));
      double departures = node.edges.values().stream().mapToInt(edge -> edge.count).sum();
      node.edges.forEach(
          (target, edge) -> {
            if (edge.count > 0) {
              transitions.add(
                  new Transition(uri(node, target), node.state.uri(), target.state.uri())
                      .withProbability(edge.count / departures));
            }
          });
    }
    return new Workflow(id, Workflow.Origin.DISCOVERED, states, transitions, Map.of());
  }
}
