package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Visits;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.OutgoingFlows;
import org.wql.engine.replay.TakenTransition;
import org.wql.engine.replay.TimedReplay;

/** How often records took each transition, and the probabilities that follow. */
final class ObservedShares {
  /** Stands for ways that were never taken together, which independent choices cannot quite be. */
  private static final double LEAST_CHANCE_OF_ANY = 1e-9;

  private static final int BISECTIONS = 100;

  private final Workflow workflow;

  private final Map<String, Double> taken = new HashMap<>();
  private final Map<String, Double> left = new HashMap<>();
  private final Map<String, Double> leftByFlow = new HashMap<>();

  ObservedShares(Workflow workflow) {
    this.workflow = workflow;
  }

  /** A stated decision counts once for each visit that it covers, or once if it has no last one. */
  void add(List<Setting> settings, List<TimedReplay.Visit> visits) {
    List<Setting.DecisionSetting> stated =
        settings.stream()
            .filter(Setting.DecisionSetting.class::isInstance)
            .map(Setting.DecisionSetting.class::cast)
            .toList();
    Set<Object> departures = new HashSet<>();
    for (TakenTransition choice : TakenTransition.of(visits)) {
      String source = choice.way().source();
      if (stated.stream()
          .noneMatch(d -> d.source().equals(source) && d.visits().covers(choice.visit()))) {
        count(choice.way(), new Visits(choice.visit(), choice.visit()), 1, departures);
      }
    }
    for (Setting.DecisionSetting decision : stated) {
      List<Transition> meant =
          workflow.outgoing(decision.source()).stream()
              .filter(transition -> transition.target().equals(decision.target()))
              .toList();
      meant.forEach(
          transition -> count(transition, decision.visits(), 1.0 / meant.size(), departures));
    }
  }

  private void count(Transition transition, Visits visits, double share, Set<Object> departures) {
    record Departure(String state, Visits visits, boolean byFlow) {}
    double times = visits.last() == Visits.UNBOUNDED ? 1 : visits.last() - visits.first() + 1;
    taken.merge(transition.uri(), times * share, Double::sum);
    if (departures.add(new Departure(transition.source(), visits, false))) {
      left.merge(transition.source(), times, Double::sum);
    }
    if (transition.bpmn().isSequenceFlow()
        && departures.add(new Departure(transition.source(), visits, true))) {
      leftByFlow.merge(transition.source(), times, Double::sum);
    }
  }

  /** A state that no record left keeps the workflow's probabilities. */
  List<Setting> settings() {
    List<Setting> settings = new ArrayList<>();
    for (State state : workflow.states()) {
      Double departures = left.get(state.uri());
      if (departures == null) {
        continue;
      }
      double byFlow = leftByFlow.getOrDefault(state.uri(), 0.0);
      for (Transition transition : workflow.outgoing(state.uri())) {
        if (transition.bpmn().isAttachment()) {
          settings.add(probability(transition, taken(transition) / departures));
        } else if (transition.bpmn().isLoopMarker() && taken(transition) + byFlow > 0) {
          settings.add(probability(transition, taken(transition) / (taken(transition) + byFlow)));
        }
      }
      if (byFlow > 0) {
        addFlows(state, byFlow, settings);
      }
    }
    return settings;
  }

  private void addFlows(State state, double departures, List<Setting> settings) {
    OutgoingFlows outgoing = OutgoingFlows.of(workflow, state);
    List<Transition> flows = outgoing.all();
    if (outgoing.split() == NetNode.Split.ONE) {
      double all = flows.stream().mapToDouble(this::taken).sum();
      if (flows.size() > 1) {
        flows.forEach(transition -> settings.add(probability(transition, taken(transition) / all)));
      }
      return;
    }
    List<Transition> optional = outgoing.optional();
    double[] shares =
        optional.stream().mapToDouble(transition -> taken(transition) / departures).toArray();
    double any =
        optional.size() == flows.size() && !state.bpmn().routesAsProsimos()
            ? chanceOfAny(shares)
            : 1;
    for (int i = 0; i < shares.length; i++) {
      settings.add(probability(optional.get(i), shares[i] * any));
    }
  }

  /**
   * An inclusive gateway takes its ways independently, given that it takes one at all. Shares f
   * thus come from probabilities f·z, where z = 1 − Π(1 − f·z) is the chance of any way.
   */
  private static double chanceOfAny(double[] shares) {
    double low = LEAST_CHANCE_OF_ANY;
    double high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double z = (low + high) / 2;
      double logNone =
          Arrays.stream(shares).map(share -> Math.log1p(-Math.min(1, share) * z)).sum();
      if (-Math.expm1(logNone) >= z * (1 - 1e-14)) {
        low = z;
      } else {
        high = z;
      }
    }
    return high;
  }

  private double taken(Transition transition) {
    return taken.getOrDefault(transition.uri(), 0.0);
  }

  private static Setting probability(Transition transition, double probability) {
    return new Setting.ProbabilitySetting(transition.uri(), Math.min(1, probability));
  }
}
