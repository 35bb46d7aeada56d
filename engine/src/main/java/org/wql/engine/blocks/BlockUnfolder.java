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

/** Writes nested strands as a plain workflow of composites and regions. */
public final class BlockUnfolder {
  /** A guard that is never true, but leaves its transition open to the search for the end. */
  private static final String NEVER = "occurence() < 1";

  private final BoundNet course;
  private final ArcRules book;
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, String> standsFor = new HashMap<>();
  private final Map<NetNode, List<String>> copies = new HashMap<>();
  private final Set<String> counters = new HashSet<>();

  /**
   * One copy of a strand.
   *
   * @param end its final state
   * @param scopeEnd the final state of the scope that it lies in
   */
  private record Copy(
      Map<NetNode, String> states,
      String end,
      String scopeEnd,
      @Nullable Copy outer,
      SequentialFragment strand) {}

  private BlockUnfolder(BoundNet course) {
    this.course = course;
    this.book = course.books().get();
  }

  public static Problem unfold(
      BoundNet course, Workflow stored, boolean givenReached, Watchdog watchdog)
      throws UnstructuredFlow {
    NetNode origin = course.net().start();
    SequentialFragment strand = null;
    if (course.from() != null && course.from().scope == course.net().root()) {
      strand = fromThereOn(course, watchdog);
    }
    if (strand != null) {
      origin = course.start();
    } else {
      strand = BlockDecomposition.from(origin, course, watchdog);
    }
    BlockUnfolder unfolder = new BlockUnfolder(course);
    unfolder.scope(strand, origin, null, null);
    return unfolder.problem(stored, givenReached);
  }

  /** What comes before FROM does not matter, unless FROM lies inside a block. */
  private static @Nullable SequentialFragment fromThereOn(BoundNet course, Watchdog watchdog) {
    try {
      return BlockDecomposition.from(course.start(), course, watchdog);
    } catch (UnstructuredFlow insideBlock) {
      return null;
    }
  }

  private Problem problem(Workflow stored, boolean givenReached) throws UnstructuredFlow {
    NetNode from = course.from();
    Set<String> to = new HashSet<>();
    course.to().forEach(node -> to.addAll(copies.getOrDefault(node, List.of())));
    if (from != null && !copies.containsKey(from)) {
      throw new UnstructuredFlow("No way leads from the start to " + from.quoted() + ".");
    } else if (to.isEmpty() && !course.to().isEmpty()) {
      throw new UnstructuredFlow("No way leads to " + course.to().iterator().next().quoted() + ".");
    }
    Workflow workflow =
        new Workflow(stored.id(), Workflow.Origin.DRAWN, states, transitions, Map.of());
    return new Problem(
        new Unfolding(stored, workflow, standsFor::get),
        book.rules(workflow),
        from == null ? null : requireNonNull(copies.get(from)).get(0),
        to,
        givenReached);
  }

  private void scope(
      SequentialFragment strand, NetNode origin, @Nullable String parent, @Nullable Copy outer)
      throws UnstructuredFlow {
    String initial = hidden(StateType.INITIAL, parent, strand.scope);
    String end = hidden(StateType.FINAL, parent, strand.scope);
    Copy copy = place(new Copy(new HashMap<>(), end, end, outer, strand), parent);
    link(initial, stateOf(copy, origin));
    connect(copy, parent);
  }

  private Copy place(Copy copy, @Nullable String parent) throws UnstructuredFlow {
    for (NetNode node : copy.strand().nodes) {
      if (states.size() > BlockDecomposition.MOST_STEPS) {
        throw UnstructuredFlow.tooLarge(node);
      } else if (course.choices().countsVisits(node) && !counters.add(node.counter)) {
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
    for (NetNode node : copy.strand().nodes) {
      String uri = stateOf(copy, node);
      if (node.start != null) {
        scope(requireNonNull(copy.strand().insides.get(node)), node.start, uri, copy);
      }
      Block block = copy.strand().blocks.get(node);
      if (block != null) {
        fork(copy, parent, node, block);
      } else if (node.out.isEmpty()) {
        link(uri, node.halts ? copy.scopeEnd() : copy.end());
      } else {
        node.out.forEach(way -> choose(copy, parent, way));
      }
    }
  }

  private void choose(Copy copy, @Nullable String parent, Arc way) {
    String source = stateOf(copy, way.source);
    String target = targetOf(copy, way);
    boolean decides = way.source.out.stream().anyMatch(each -> !each.decided.isEmpty());
    if (decides && !way.leavesScope()) {
      String relay = hidden(StateType.SIMPLE, parent, way.target);
      link(relay, target);
      target = relay;
    }
    add(book.choosing(way, nextUri(), source, target), way);
  }

  private void fork(Copy copy, @Nullable String parent, NetNode fork, Block block)
      throws UnstructuredFlow {
    String source = stateOf(copy, fork);
    if (fork.split == NetNode.Split.ALL) {
      link(source, composite(copy, parent, fork, block));
      return;
    }
    for (BranchDistribution.Outcome outcome : course.choices().odds(fork, 1).enumerated()) {
      List<SequentialFragment> taken =
          block.strands().stream().filter(each -> outcome.taken().contains(each.firstWay)).toList();
      String composite = composite(copy, parent, fork, new Block(taken, block.join()));
      transitions.add(
          new Transition(nextUri(), source, composite).withProbability(outcome.probability()));
    }
  }

  private String composite(Copy around, @Nullable String parent, NetNode fork, Block block)
      throws UnstructuredFlow {
    String composite = hidden(StateType.COMPOSITE, parent, fork);
    boolean someEnd = block.strands().stream().anyMatch(strand -> !strand.endings.isEmpty());
    for (SequentialFragment strand : block.strands()) {
      String region = hidden(StateType.REGION, composite, fork);
      String initial = hidden(StateType.INITIAL, region, fork);
      String end = hidden(StateType.FINAL, region, fork);
      Copy copy =
          place(new Copy(new HashMap<>(), end, around.scopeEnd(), around.outer(), strand), region);
      if (strand.firstBlock != null) {
        link(initial, composite(copy, region, fork, strand.firstBlock));
      } else {
        Arc way = requireNonNull(strand.firstWay);
        add(new Transition(nextUri(), initial, targetOf(copy, way)).withValues(way.values()), way);
      }
      // Else the other regions would be steered away from their end events, as from dead ends.
      if (strand.endings.isEmpty() && someEnd) {
        transitions.add(new Transition(nextUri(), initial, end).withGuard(NEVER));
      }
      connect(copy, region);
    }
    link(composite, block.join() == null ? around.end() : stateOf(around, block.join()));
    return composite;
  }

  private static String targetOf(Copy from, Arc way) {
    Copy copy = from;
    while (copy.strand().scope != way.target.scope) {
      copy = requireNonNull(copy.outer());
    }
    return copy.strand().stopsAt(way.target) ? copy.end() : stateOf(copy, way.target);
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
    String name = about.owner == null ? course.diagram().label() : about.owner.label();
    states.add(new State(uri, name, type, parent, values, Map.of()));
    return uri;
  }

  private void link(String source, String target) {
    transitions.add(new Transition(nextUri(), source, target));
  }

  private void add(Transition transition, Arc way) {
    transitions.add(transition);
    if (way.stored != null) {
      standsFor.put(transition.uri(), way.stored.uri());
    }
  }

  /** URIs sort as they were made, which orders the regions. */
  private String nextUri() {
    return "urn:wql:unfolded:" + (1_000_000_000 + states.size() + transitions.size());
  }
}
