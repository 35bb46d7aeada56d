package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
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
 * expected time is the log's mean duration. This is the directly-follows graph of process mining
 * (van der Aalst 2019), and costs one pass over the steps.
 */
public final class DirectlyFollowsMiner {
  /** On a transition: how often it was taken. */
  static final String COUNT = "count";

  /**
   * On the workflow: its closed cases, and their means. They spare a plain estimate the records.
   */
  public static final String CASES = "cases";

  private static final double ROUNDING = 1e-12;

  /** An observed time or cost in a list that grows, and its sorted copy. */
  private static final long BYTES_PER_AMOUNT = 24;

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

  /** Passes over the records once, and keeps only their times and costs. */
  public static Workflow discover(
      WorkflowName id, Iterable<CaseRecord> records, Set<String> endsWith, Watchdog watchdog) {
    DirectlyFollowsGraph successions =
        new DirectlyFollowsGraph(List.of(), /* remembers= */ false, watchdog);
    Map<Measure, DoubleSummaryStatistics> totals = new HashMap<>();
    long amounts = 0;
    for (CaseRecord record : records) {
      watchdog.check();
      if (SpanAllocation.wasSeen(record)) {
        CaseSegment whole = CaseSegment.whole(record);
        long more = record.trace().steps().size() * (2L + whole.costs().size());
        watchdog.charge(more * BYTES_PER_AMOUNT);
        amounts += more;
        successions.add(record.trace());
        if (!record.trace().open()) {
          addTo(totals, Measure.TIME, whole);
          whole.costs().keySet().forEach(name -> addTo(totals, new Measure(name), whole));
        }
      }
    }
    DirectlyFollowsMiner discovery = new DirectlyFollowsMiner(id.uri());
    discovery.states.add(new State(id.uri() + "#initial", null, StateType.INITIAL, null));
    discovery.states.add(new State(id.uri() + "#final", null, StateType.FINAL, null));
    discovery.addTransitions(id.uri() + "#initial", successions.start());
    for (ActivityNode node : successions.nodes()) {
      String state = discovery.stateOf(node);
      discovery.states.add(
          new State(state, node.activity, StateType.SIMPLE, null, node.steps.values(), Map.of()));
      discovery.addTransitions(state, node);
    }
    watchdog.charge(-amounts * (BYTES_PER_AMOUNT - Double.BYTES));
    Map<String, Object> attributes = means(totals);
    if (!endsWith.isEmpty()) {
      attributes.put(Workflow.ENDS_WITH, endsWith.stream().sorted().toList());
    }
    return new Workflow(
        id, Workflow.Origin.DISCOVERED, discovery.states, discovery.transitions, attributes);
  }

  private String stateOf(ActivityNode node) {
    return uri + "/activity#" + Uris.encoded(node.activity);
  }

  private void addTransitions(String source, ActivityNode node) {
    int departures = node.departures();
    for (DirectlyFollowsGraph.Succession way : node.successions.values()) {
      addTransition(
          node, way.target().activity, source, stateOf(way.target()), way.waits(), departures);
    }
    if (node.endings.visits() > 0) {
      addTransition(node, "", source, uri + "#final", node.endings, departures);
    }
  }

  private void addTransition(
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

  private static void addTo(
      Map<Measure, DoubleSummaryStatistics> totals, Measure measure, CaseSegment whole) {
    totals
        .computeIfAbsent(measure, key -> new DoubleSummaryStatistics())
        .accept(whole.amount(measure));
  }

  private static Map<String, Object> means(Map<Measure, DoubleSummaryStatistics> totals) {
    long cases = totals.getOrDefault(Measure.TIME, new DoubleSummaryStatistics()).getCount();
    Map<String, Object> means = new HashMap<>(Map.of(CASES, cases));
    totals.forEach((measure, total) -> means.put(meanAttribute(measure), total.getSum() / cases));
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
    List<Transition> outgoing = workflow.outgoing(state.uri());
    double all = outgoing.stream().mapToDouble(DirectlyFollowsMiner::count).sum();
    return outgoing.stream()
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
