package org.wql.engine.blocks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.blocks.SequentialFragment.Block;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.Arc;
import org.wql.engine.net.ArcRules;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.BranchDistribution;
import org.wql.engine.net.NetNode;

/** Writes nested fragments as a plain workflow of composites and regions. */
public final class BlockUnfolder {
  /** A guard that is never true, but leaves its transition open to the search for the end. */
  private static final String NEVER = "occurence() < 1";

  private final BoundNet bound;
  private final ArcRules arcRules;
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, String> standsFor = new HashMap<>();
  private final Map<NetNode, List<String>> copies = new HashMap<>();
  private final Set<String> counters = new HashSet<>();

  /**
   * One copy of a fragment.
   *
   * @param end its final state
   * @param scopeEnd the final state of the scope that it lies in
   */
  private record Copy(
      Map<NetNode, String> states,
      String end,
      String scopeEnd,
      @Nullable Copy outer,
      SequentialFragment fragment) {}

  private BlockUnfolder(BoundNet bound, ArcRules arcRules) {
    this.bound = bound;
    this.arcRules = arcRules;
  }

  public static Problem unfold(
      BoundNet bound, ArcRules arcRules, Workflow stored, boolean givenReached, Watchdog watchdog)
      throws UnstructuredFlow {
    NetNode origin = bound.net().start();
    SequentialFragment fragment = null;
    if (bound.from() != null && bound.from().scope == bound.net().root()) {
      fragment = fromThereOn(bound, watchdog);
    }
    if (fragment != null) {
      origin = bound.start();
    } else {
      fragment = BlockDecomposition.from(origin, bound, watchdog);
    }
    BlockUnfolder unfolder = new BlockUnfolder(bound, arcRules);
    unfolder.scope(fragment, origin, null, null);
    return unfolder.problem(stored, givenReached);
  }

  /** Whether the transition was added only so that steering sees a way to the end. */
  static boolean isNeverTaken(Transition transition, Unfolding unfolding) {
    return NEVER.equals(transition.guard()) && unfolding.original(transition) == null;
  }

  /** What comes before FROM does not matter, unless FROM lies inside a block. */
  private static @Nullable SequentialFragment fromThereOn(BoundNet bound, Watchdog watchdog) {
    try {
      return BlockDecomposition.from(bound.start(), bound, watchdog);
    } catch (UnstructuredFlow insideBlock) {
      return null;
    }
  }

  private Problem problem(Workflow stored, boolean givenReached) throws UnstructuredFlow {
    NetNode from = bound.from();
    Set<String> to = new HashSet<>();
    bound.to().forEach(node -> to.addAll(copies.getOrDefault(node, List.of())));
    if (from != null && !copies.containsKey(from)) {
      throw new UnstructuredFlow("No way leads from the start to " + from.quoted() + ".");
    } else if (to.isEmpty() && !bound.to().isEmpty()) {
      throw new UnstructuredFlow("No way leads to " + bound.to().iterator().next().quoted() + ".");
    }
    Workflow workflow =
        new Workflow(stored.id(), Workflow.Origin.DRAWN, states, transitions, Map.of());
    return new Problem(
        new Unfolding(stored, workflow, standsFor::get),
        arcRules.rules(workflow),
        from == null ? null : requireNonNull(copies.get(from)).get(0),
        to,
        givenReached);
  }

  private void scope(
      SequentialFragment fragment, NetNode origin, @Nullable String parent, @Nullable Copy outer)
      throws UnstructuredFlow {
    String initial = hidden(StateType.INITIAL, parent, fragment.scope);
    String end = hidden(StateType.FINAL, parent, fragment.scope);
    Copy copy = place(new Copy(new HashMap<>(), end, end, outer, fragment), parent);
    link(initial, stateOf(copy, origin));
    connect(copy, parent);
  }

  private Copy place(Copy copy, @Nullable String parent) throws UnstructuredFlow {
    for (NetNode node : copy.fragment().nodes) {
      if (states.size() > BlockDecomposition.MOST_STEPS) {
        throw UnstructuredFlow.tooLarge(node);
      } else if (bound.routing().countsVisits(node) && !counters.add(node.counter)) {
        throw new UnstructuredFlow(
            "Several tokens share the count of visits at " + node.quoted() + ".");
      }
      StateType type = node.start != null ? StateType.COMPOSITE : ArcRules.typeOf(node);
      String uri = state(type, parent, node, node.values);
      if (node.stored != null) {
        standsFor.put(uri, node.stored.uri());
      }
      copy.states().put(node, uri);
      copies.computeIfAbsent(node, key -> new ArrayList<>(1)).add(uri);
    }
    return copy;
  }

  private void connect(Copy copy, @Nullable String parent) throws UnstructuredFlow {
    for (NetNode node : copy.fragment().nodes) {
      String uri = stateOf(copy, node);
      if (node.start != null) {
        scope(requireNonNull(copy.fragment().insides.get(node)), node.start, uri, copy);
      }
      Block block = copy.fragment().blocks.get(node);
      if (block != null) {
        fork(copy, parent, node, block);
      } else if (node.out.isEmpty()) {
        link(uri, node.halts ? copy.scopeEnd() : copy.end());
      } else {
        node.out.forEach(arc -> choose(copy, parent, arc));
      }
    }
  }

  private void choose(Copy copy, @Nullable String parent, Arc arc) {
    String source = stateOf(copy, arc.source);
    String target = targetOf(copy, arc);
    boolean decides = arc.source.out.stream().anyMatch(each -> !each.decided.isEmpty());
    if (decides && !arc.leavesScope()) {
      String relay = hidden(StateType.SIMPLE, parent, arc.target);
      link(relay, target);
      target = relay;
    }
    add(arcRules.choosing(arc, nextUri(), source, target), arc);
  }

  private void fork(Copy copy, @Nullable String parent, NetNode fork, Block block)
      throws UnstructuredFlow {
    String source = stateOf(copy, fork);
    if (fork.split == NetNode.Split.ALL) {
      link(source, composite(copy, parent, fork, block));
      return;
    }
    for (BranchDistribution.Outcome outcome : bound.routing().branches(fork, 1).enumerated()) {
      List<SequentialFragment> taken =
          block.fragments().stream()
              .filter(each -> outcome.taken().contains(each.firstArc))
              .toList();
      String composite = composite(copy, parent, fork, new Block(taken, block.join()));
      transitions.add(
          new Transition(nextUri(), source, composite).withProbability(outcome.probability()));
    }
  }

  private String composite(Copy around, @Nullable String parent, NetNode fork, Block block)
      throws UnstructuredFlow {
    String composite = hidden(StateType.COMPOSITE, parent, fork);
    boolean someEnd = block.fragments().stream().anyMatch(fragment -> !fragment.endings.isEmpty());
    for (SequentialFragment fragment : block.fragments()) {
      String region = hidden(StateType.REGION, composite, fork);
      String initial = hidden(StateType.INITIAL, region, fork);
      String end = hidden(StateType.FINAL, region, fork);
      Copy copy =
          place(
              new Copy(new HashMap<>(), end, around.scopeEnd(), around.outer(), fragment), region);
      if (fragment.firstBlock != null) {
        link(initial, composite(copy, region, fork, fragment.firstBlock));
      } else {
        Arc arc = requireNonNull(fragment.firstArc);
        add(new Transition(nextUri(), initial, targetOf(copy, arc)).withValues(arc.values()), arc);
      }
      // Else the other regions would be steered away from their end events, as from dead ends.
      if (fragment.endings.isEmpty() && someEnd) {
        transitions.add(new Transition(nextUri(), initial, end).withGuard(NEVER));
      }
      connect(copy, region);
    }
    link(composite, block.join() == null ? around.end() : stateOf(around, block.join()));
    return composite;
  }

  private static String targetOf(Copy from, Arc arc) {
    Copy copy = from;
    while (copy.fragment().scope != arc.target.scope) {
      copy = requireNonNull(copy.outer());
    }
    return copy.fragment().stopsAt(arc.target) ? copy.end() : stateOf(copy, arc.target);
  }

  private static String stateOf(Copy copy, NetNode node) {
    return requireNonNull(copy.states().get(node));
  }

  private String hidden(StateType type, @Nullable String parent, NetNode about) {
    return state(type, parent, about, Values.NONE);
  }

  /** A hidden state has its element's name too, for messages about it. */
  private String state(StateType type, @Nullable String parent, NetNode about, Values values) {
    String uri = nextUri();
    String name = about.owner == null ? bound.diagram().label() : about.owner.label();
    states.add(new State(uri, name, type, parent, values, Map.of()));
    return uri;
  }

  private void link(String source, String target) {
    transitions.add(new Transition(nextUri(), source, target));
  }

  private void add(Transition transition, Arc arc) {
    transitions.add(transition);
    if (arc.stored != null) {
      standsFor.put(transition.uri(), arc.stored.uri());
    }
  }

  /** URIs sort as they were made, which orders the regions. */
  private String nextUri() {
    return "urn:wql:unfolded:" + (1_000_000_000 + states.size() + transitions.size());
  }
}
