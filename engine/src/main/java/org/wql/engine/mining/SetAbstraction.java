package org.wql.engine.mining;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Options;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.DirectlyFollowsGraph.ActivityNode;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.records.RecordSelection;

/**
 * Unfolds a discovered workflow so that a state remembers the set of activities seen so far: the
 * set abstraction of van der Aalst, Schonenberg and Song (2011). Each such pair has the times and
 * probabilities that the records show for it. Where no record shows how to go on, or a fact leads
 * where no case went, the run goes on in the plain workflow. It costs one pass over the records,
 * and has at most as many pairs as they have steps.
 */
public final class SetAbstraction {
  private static final String START = "urn:wql:history:start";

  /**
   * A stored state, with the records' node for what the run has seen; null once that is unknown.
   */
  private record StateWithHistory(String state, @Nullable ActivityNode node) {}

  private final Request request;
  private final Workflow plain;
  private final DirectlyFollowsGraph graph;
  private final Inputs facts;
  private final List<CaseRecord> records;
  private final Set<String> ends;

  /** At the others only open cases were seen, and their counts would keep a run from its end. */
  private final Set<ActivityNode> leadingOn;

  /** The states at which a decision may choose a transition that a pair was never seen to take. */
  private final Set<String> decided;

  private final OddsShift odds;
  private final Map<StateWithHistory, String> uris = new HashMap<>();
  private final Deque<StateWithHistory> open = new ArrayDeque<>();
  private final Map<String, String> standsFor = new HashMap<>();
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final boolean learned;
  private final boolean asMeans;

  public SetAbstraction(Request request, Inputs inputs) {
    this.request = request;
    Map<Boolean, List<InputLayer>> ofCohort =
        inputs.layers().stream()
            .collect(
                Collectors.partitioningBy(layer -> layer.source().equals(LearnedInputs.COHORT)));
    Inputs cohort = new Inputs(requireNonNull(ofCohort.get(true)));
    facts = new Inputs(requireNonNull(ofCohort.get(false)));
    records = RecordSelection.chosen(request);
    plain = cohort.applyOwnValues(Unfolding.none(request.workflow())).workflow();
    learned = !cohort.layers().isEmpty();
    asMeans =
        request.question().sources().choosesRecords()
            && request.options().isSet("observed")
            && !request.options().observedAsDistribution();
    graph =
        new DirectlyFollowsGraph(records, /* remembers= */ true, request.execution().watchdog());
    ends = request.to().stream().map(State::uri).collect(Collectors.toSet());
    leadingOn =
        graph.leadingOn(request.to().stream().map(State::label).collect(Collectors.toSet()));
    decided = facts.decisions().keySet();
    odds = new OddsShift(plain, facts);
    if (!odds.states().isEmpty() && FlowGraph.of(plain).starts(null).size() == 1) {
      Set<ActivityNode> leadingToEnd = graph.leadingOn(Set.of());
      odds.fit(
          new HistoryChain(
              plain,
              graph,
              (state, node) -> leadingToEnd.contains(node) ? observedShares(state, node) : null,
              odds.states(),
              request.execution().watchdog()),
          request.warnings());
    }
  }

  /** What runs for a discovered workflow. Nothing in it is steered. */
  public static Problem problem(Request request, Inputs inputs) {
    if (applies(request)) {
      return new SetAbstraction(request, inputs).unfold();
    }
    Problem problem =
        Problem.plain(
            request.workflow(),
            inputs,
            request.execution().guards(),
            request.from(),
            request.to(),
            request.question().givenReached());
    return new Problem(problem.unfolding(), problem.rules(), problem.from(), problem.to(), true);
  }

  /**
   * States that were put into composites are no longer the chain that the records were counted on.
   */
  public static boolean applies(Request request) {
    Options options = request.options();
    boolean partial =
        request.from() != null || !request.to().isEmpty() || request.question().resume() != null;
    return request.workflow().semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS
        && options.history()
        && (partial || options.isSet("history"))
        && request.workflow().states().stream().allMatch(state -> state.parent() == null);
  }

  /**
   * The URI that runs for the last of these steps. The problem holds it if it is unfolded later.
   */
  public String after(List<State> steps) {
    ActivityNode node = graph.after(steps.stream().map(State::label).toList());
    return uriOf(new StateWithHistory(steps.get(steps.size() - 1).uri(), node));
  }

  /** Likewise, the URI that runs for a state when nothing is known of the way there. */
  public String withoutHistory(State state) {
    return uriOf(new StateWithHistory(state.uri(), null));
  }

  public Problem unfold() {
    Map<StateWithHistory, Integer> starts = starts();
    double all = starts.values().stream().mapToInt(count -> count).sum();
    states.add(new State(START, null, StateType.INITIAL, null));
    starts.forEach(
        (pair, count) ->
            transitions.add(
                new Transition(START + "/" + transitions.size(), START, uriOf(pair))
                    .withProbability(count / all)));
    ends.forEach(end -> uriOf(new StateWithHistory(end, null)));
    while (!open.isEmpty()) {
      request.execution().watchdog().check();
      expand(open.remove());
    }
    Unfolding valued =
        facts
            .only(setting -> !(setting instanceof Setting.ProbabilitySetting))
            .applyTo(
                new Unfolding(request.workflow(), plain.with(states, transitions), standsFor::get));
    Set<String> to =
        uris.entrySet().stream()
            .filter(entry -> ends.contains(entry.getKey().state()))
            .map(Map.Entry::getValue)
            .collect(Collectors.toSet());
    return new Problem(
        valued, new ChoiceRules(valued, facts, request.execution().guards()), null, to, true);
  }

  /** The pairs at which cases first reached FROM, and how many did at each. */
  private Map<StateWithHistory, Integer> starts() {
    State from = request.from();
    if (from == null || from.type() == StateType.INITIAL) {
      return plain.states().stream()
          .filter(state -> state.type() == StateType.INITIAL)
          .collect(
              Collectors.toMap(
                  state -> new StateWithHistory(state.uri(), graph.start()), state -> 1));
    }
    Map<StateWithHistory, Integer> starts = new LinkedHashMap<>();
    for (CaseRecord record : records) {
      ActivityNode at = graph.start();
      for (Trace.Step step : record.trace().steps()) {
        at = requireNonNull(at.successions.get(step.activity())).target();
        if (step.activity().equals(from.label())) {
          starts.merge(new StateWithHistory(from.uri(), at), 1, Integer::sum);
          break;
        }
      }
    }
    if (starts.isEmpty()) {
      request
          .warnings()
          .accept(
              "No chosen record has the step "
                  + plain.describe(from)
                  + ", so the estimate knows no history.");
      starts.put(new StateWithHistory(from.uri(), null), 1);
    }
    return starts;
  }

  private String uriOf(StateWithHistory pair) {
    String uri = uris.get(pair);
    if (uri == null) {
      uri = pair.state() + "/" + uris.size();
      uris.put(pair, uri);
      standsFor.put(uri, pair.state());
      open.add(pair);
    }
    return uri;
  }

  private void expand(StateWithHistory pair) {
    State state = plain.state(pair.state());
    ActivityNode node = pair.node();
    StateType type = state.type() == StateType.INITIAL ? StateType.SIMPLE : state.type();
    Values values = valuesOf(state, node == null ? null : node.steps);
    states.add(new State(uriOf(pair), state.label(), type, null, values, Map.of()));
    if (ends.contains(state.uri()) && request.question().resume() == null) {
      return;
    }
    double[] observed =
        node != null && leadingOn.contains(node) ? observedShares(state, node) : null;
    double[] shares = observed == null ? null : odds.shifted(state, observed);
    List<Transition> outgoing = odds.overall().outgoing(state.uri());
    for (int k = 0; k < outgoing.size(); k++) {
      Transition way = outgoing.get(k);
      State target = plain.state(way.target());
      ObservedAmounts waits = node == null ? null : waits(node, target);
      Double probability = shares == null ? way.probability() : (Double) shares[k];
      if (shares == null || shares[k] > 0 || decided.contains(state.uri())) {
        ActivityNode next =
            node == null || target.type() == StateType.FINAL
                ? null
                : graph.after(node, target.label());
        String uri = way.uri() + "/" + transitions.size();
        standsFor.put(uri, way.uri());
        transitions.add(
            new Transition(
                uri,
                way.name(),
                uriOf(pair),
                uriOf(new StateWithHistory(target.uri(), next)),
                probability,
                way.guard(),
                valuesOf(way, waits),
                way.attributes()));
      }
    }
  }

  /** How a pair's departures divide among the state's transitions; null if those were edited. */
  private double @Nullable [] observedShares(State state, ActivityNode node) {
    int departures = node.departures();
    if (departures == 0 || !(learned || DirectlyFollowsMiner.keepsShares(plain, state))) {
      return null;
    }
    return plain.outgoing(state.uri()).stream()
        .map(transition -> waits(node, plain.state(transition.target())))
        .mapToDouble(waits -> waits == null ? 0 : (double) waits.visits() / departures)
        .toArray();
  }

  /**
   * Whether a source's values differ from pair to pair, so that no single number stands for one.
   */
  public static boolean variesByHistory(Request request, String source) {
    return source.equals(LearnedInputs.COHORT) && applies(request);
  }

  private static @Nullable ObservedAmounts waits(ActivityNode node, State target) {
    if (target.type() == StateType.FINAL) {
      return node.endings;
    }
    DirectlyFollowsGraph.Succession succession = node.successions.get(target.label());
    return succession == null ? null : succession.waits();
  }

  /** The pair's own values, in place of those that were observed for the element as a whole. */
  private Values valuesOf(Element element, @Nullable ObservedAmounts samples) {
    Values values = element.values();
    if (samples == null || samples.visits() == 0) {
      return values;
    }
    Values stored = requireNonNull(request.workflow().element(element.uri())).values();
    for (Measure measure :
        Stream.concat(Stream.of(Measure.TIME), values.costs().keySet().stream().map(Measure::new))
            .toList()) {
      if (values.get(measure) instanceof Value.Observed
          || stored.get(measure) instanceof Value.Observed) {
        double[] seen = samples.of(measure);
        values =
            values.with(
                measure,
                asMeans
                    ? new Value.Constant(Arrays.stream(seen).average().orElseThrow())
                    : ObservedAmounts.observed(seen));
      }
    }
    return values;
  }
}
