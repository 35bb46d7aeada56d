package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.wql.engine.base.Watchdog;
import org.wql.engine.mining.DirectlyFollowsGraph.ActivityNode;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.SpanAllocation;

/**
 * Makes a workflow of recorded cases: a state per activity, and a transition per direct succession
 * with its observed share. The expected visits of such a chain are the log's mean counts, so its
 * expected time is the log's mean duration.
 */
public final class DirectlyFollowsMiner {
  /** On a transition: how often it was taken. */
  static final String COUNT = "count";

  /**
   * On the workflow: its closed cases, and their means. They spare a plain estimate the records.
   */
  static final String CASES = "cases";

  /** On the workflow: the activities that close a case, if its import named them. */
  public static final String ENDS_WITH = "endsWith";

  private static final double ROUNDING = 1e-12;

  private final String uri;
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();

  private DirectlyFollowsMiner(String uri) {
    this.uri = uri;
  }

  /** The URI of the workflow that is discovered under this name. */
  public static String uri(String name) {
    return "urn:wql:log:" + Uris.encoded(name);
  }

  public static Workflow discover(
      WorkflowName id, Collection<CaseRecord> records, Set<String> endsWith, Watchdog watchdog) {
    DirectlyFollowsGraph successions =
        new DirectlyFollowsGraph(records, /* remembers= */ false, watchdog);
    DirectlyFollowsMiner discovery = new DirectlyFollowsMiner(id.uri());
    discovery.states.add(new State(id.uri() + "#initial", null, StateType.INITIAL, null));
    discovery.states.add(new State(id.uri() + "#final", null, StateType.FINAL, null));
    discovery.addWays(id.uri() + "#initial", successions.start());
    for (ActivityNode node : successions.nodes()) {
      String state = discovery.stateOf(node);
      discovery.states.add(
          new State(state, node.activity, StateType.SIMPLE, null, node.steps.values(), Map.of()));
      discovery.addWays(state, node);
    }
    Map<String, Object> attributes = means(records);
    if (!endsWith.isEmpty()) {
      attributes.put(ENDS_WITH, endsWith.stream().sorted().toList());
    }
    return new Workflow(
        id, Workflow.Origin.DISCOVERED, discovery.states, discovery.transitions, attributes);
  }

  private String stateOf(ActivityNode node) {
    return uri + "/activity#" + Uris.encoded(node.activity);
  }

  private void addWays(String source, ActivityNode node) {
    int departures = node.departures();
    for (DirectlyFollowsGraph.Succession way : node.ways.values()) {
      addWay(node, way.target().activity, source, stateOf(way.target()), way.waits(), departures);
    }
    if (node.endings.visits() > 0) {
      addWay(node, "", source, uri + "#final", node.endings, departures);
    }
  }

  private void addWay(
      ActivityNode node,
      String next,
      String source,
      String target,
      ObservedAmounts waits,
      int all) {
    transitions.add(
        new Transition(
            uri + "/transition#" + Uris.encoded(node.activity) + "," + Uris.encoded(next),
            null,
            source,
            target,
            (double) waits.visits() / all,
            null,
            waits.values(),
            Map.of(COUNT, (long) waits.visits())));
  }

  private static Map<String, Object> means(Collection<CaseRecord> records) {
    List<CaseSegment> spans =
        records.stream()
            .filter(record -> SpanAllocation.wasSeen(record) && !record.trace().open())
            .map(CaseSegment::whole)
            .toList();
    Map<String, Object> means = new HashMap<>(Map.of(CASES, (long) spans.size()));
    Stream.concat(
            Stream.of(Measure.TIME),
            spans.stream()
                .flatMap(span -> span.costs().keySet().stream())
                .distinct()
                .map(Measure::new))
        .forEach(
            measure ->
                spans.stream()
                    .mapToDouble(span -> span.amount(measure))
                    .average()
                    .ifPresent(mean -> means.put(meanAttribute(measure), mean)));
    return means;
  }

  public static String meanAttribute(Measure measure) {
    return measure.isTime() ? "meanTime" : "meanCost_" + measure.name();
  }

  /** Whether somebody has changed a discovered workflow. */
  public static boolean wasEdited(Workflow workflow) {
    return workflow.states().stream().anyMatch(state -> !keepsShares(workflow, state))
        || Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
            .map(Element::values)
            .flatMap(
                values ->
                    Stream.concat(
                        Stream.ofNullable(values.time()), values.costs().values().stream()))
            .anyMatch(value -> !(value instanceof Value.Observed));
  }

  /** Whether a state's transitions are still those that were counted. */
  static boolean keepsShares(Workflow workflow, State state) {
    List<Transition> ways = workflow.outgoing(state.uri());
    double all = ways.stream().mapToDouble(DirectlyFollowsMiner::count).sum();
    return ways.stream()
        .allMatch(
            way ->
                way.guard() == null
                    && way.probability() != null
                    && Math.abs(way.probability() - count(way) / all) < ROUNDING);
  }

  private static double count(Transition way) {
    return way.attributes().get(COUNT) instanceof Number count ? count.doubleValue() : Double.NaN;
  }
}
