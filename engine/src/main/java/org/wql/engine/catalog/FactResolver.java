package org.wql.engine.catalog;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadChange;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.Subject;

/** Resolves the names in facts. */
public final class FactResolver {
  private FactResolver() {}

  /** One setting for each element that a fact means, in the order of the facts. */
  public static List<Setting> resolve(Workflow workflow, List<Fact> facts) {
    List<Setting> settings = new ArrayList<>();
    for (Fact fact : facts) {
      try {
        settings.addAll(resolve(workflow, fact));
      } catch (WqlException e) {
        throw e.at(fact.place());
      }
    }
    return settings;
  }

  private static List<? extends Setting> resolve(Workflow workflow, Fact fact) {
    if (fact instanceof Fact.VariableFact variable) {
      return List.of(new Setting.VariableSetting(variable.name(), variable.value()));
    }
    ElementNames names = ElementNames.of(workflow);
    if (fact instanceof Fact.LoadFact load) {
      return load(workflow, load);
    } else if (fact instanceof Fact.AmountFact amount) {
      // An own value on a composite would hide the values that * gives its children.
      boolean everyState = amount.subject() instanceof Subject.EveryState;
      return names.elements(amount.subject()).stream()
          .filter(element -> !everyState || workflow.children(element.uri()).isEmpty())
          .map(
              element -> new Setting.AmountSetting(element.uri(), amount.measure(), amount.value()))
          .toList();
    } else if (fact instanceof Fact.ScaleFact scale) {
      boolean everyState = scale.subject() instanceof Subject.EveryState;
      return names.elements(scale.subject()).stream()
          .flatMap(
              element ->
                  everyState ? Stream.of(element) : carriers(workflow, element, scale.measure()))
          .distinct()
          .map(element -> new Setting.ScaleSetting(element.uri(), scale.measure(), scale.factor()))
          .toList();
    } else if (fact instanceof Fact.DecisionFact decision) {
      return names.transitions(decision.subject()).stream()
          .map(
              transition ->
                  new Setting.DecisionSetting(
                      transition.source(), transition.target(), decision.visits()))
          .distinct()
          .toList();
    }
    return probabilities(names, (Fact.ProbabilityFact) fact);
  }

  private static List<Setting> load(Workflow workflow, Fact.LoadFact fact) {
    ElementNames names = ElementNames.of(workflow);
    if (!fact.otherReading().isEmpty()
        && fact.otherReading().stream()
            .allMatch(
                other ->
                    !(other instanceof Fact.DecisionFact decision)
                        || (decision.subject() instanceof Subject.Named named
                            && names.hasTransition(named.ref())))) {
      return resolve(workflow, fact.otherReading());
    }
    LoadChange change = fact.change();
    if (change instanceof LoadChange.Arrivals arrivals) {
      List<Setting> own = resolve(workflow, fact.streamFacts());
      own.forEach(FactResolver::requireAboutCases);
      change = new LoadChange.Arrivals(arrivals.stream().withSettings(own));
    }
    Subject step = fact.step();
    if (step instanceof Subject.Edge) {
      throw new WqlException(ErrorCode.VALUE, "A transition is a delay, and needs no resource.");
    }
    List<State> states =
        step instanceof Subject.Named named
            ? names.states(named.ref())
            : step == null ? List.of() : workflow.states();
    return List.of(
        new Setting.LoadSetting(change, states.stream().map(State::uri).toList(), fact.place()));
  }

  private static void requireAboutCases(Setting setting) {
    if (setting instanceof Setting.LoadSetting load
        && (load.states().isEmpty() || load.change() instanceof LoadChange.Resize)) {
      throw new WqlException(
          ErrorCode.VALUE,
          load.place(),
          "A stream's facts are about its cases. All streams share this one, so write it outside.");
    }
  }

  /** A composite with no value of its own is scaled by scaling what is inside it. */
  private static Stream<Element> carriers(Workflow workflow, Element element, Measure measure) {
    Map<String, Element> found = new LinkedHashMap<>(Map.of(element.uri(), element));
    Deque<State> open =
        new ArrayDeque<>(
            element.values().get(measure) == null ? workflow.children(element.uri()) : List.of());
    Set<String> inside = new LinkedHashSet<>();
    while (!open.isEmpty()) {
      State state = open.poll();
      if (found.putIfAbsent(state.uri(), state) == null) {
        inside.add(state.uri());
        open.addAll(workflow.children(state.uri()));
      }
    }
    Stream<Transition> within =
        inside.stream()
            .flatMap(uri -> workflow.outgoing(uri).stream())
            .filter(transition -> inside.contains(transition.target()));
    return Stream.concat(found.values().stream(), within);
  }

  /** Several transitions from one state share the probability that the fact gives that state. */
  private static List<Setting.ProbabilitySetting> probabilities(
      ElementNames names, Fact.ProbabilityFact fact) {
    List<Transition> transitions = names.transitions(fact.subject());
    Map<String, Long> perSource =
        transitions.stream()
            .collect(Collectors.groupingBy(Transition::source, Collectors.counting()));
    return transitions.stream()
        .map(
            transition ->
                new Setting.ProbabilitySetting(
                    transition.uri(),
                    fact.probability() / perSource.getOrDefault(transition.source(), 1L)))
        .toList();
  }
}
