package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;

/** Warns of values that a query gave, or asked for, to no effect. */
public final class InputWarnings {
  private static final int MOST_NAMES = 5;

  private InputWarnings() {}

  static String listed(Collection<String> names) {
    String first = names.stream().limit(MOST_NAMES).collect(Collectors.joining(", "));
    return names.size() > MOST_NAMES
        ? first + " and " + (names.size() - MOST_NAMES) + " more"
        : first;
  }

  public static void unknownCosts(
      ColumnDemand needs, Workflow workflow, Consumer<String> warnings) {
    for (Measure measure : needs.demand().measures()) {
      if (!measure.isTime() && !needs.costs().contains(measure.name())) {
        warnings.accept(
            "Nothing in \"%s\" carries a cost %s, so it is 0. %s"
                .formatted(
                    workflow.label(),
                    WqlText.quoted(measure.name()),
                    needs.costs().isEmpty()
                        ? "It has no costs."
                        : "Its costs are "
                            + needs.costs().stream()
                                .map(WqlText::quoted)
                                .collect(Collectors.joining(", "))
                            + "."));
      }
    }
  }

  /**
   * An own value hides those inside it, unless FROM or TO lies inside and it is not used itself.
   */
  public static void ownValues(
      Scenario scenario, List<Measure> measures, Consumer<String> warnings) {
    Request request = scenario.request();
    if (scenario.inputs().layers().isEmpty()) {
      return;
    }
    Workflow workflow = scenario.inputs().applyTo(Unfolding.none(request.workflow())).workflow();
    ToIntBiFunction<String, Measure> ranks = scenario.inputs().ranks();
    Set<State> partial =
        Stream.concat(Stream.ofNullable(request.from()), request.to().stream())
            .flatMap(state -> around(workflow, state).stream())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    for (Measure measure : measures) {
      for (State scope : partial) {
        if (scope.values().get(measure) != null
            && scenario.isFromQuery(ranks.applyAsInt(scope.uri(), measure))) {
          warnings.accept(
              "The %s of %s is not used, since FROM or TO lies inside it."
                  .formatted(measure.name(), workflow.describe(scope)));
        }
      }
      Map<State, List<String>> hidden = new LinkedHashMap<>();
      for (Element element :
          Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
              .toList()) {
        int rank = ranks.applyAsInt(element.uri(), measure);
        if (rank >= 0 && element.values().get(measure) != null) {
          around(workflow, element).stream()
              .filter(
                  scope ->
                      scope.values().get(measure) != null
                          && !partial.contains(scope)
                          && ranks.applyAsInt(scope.uri(), measure) < rank)
              .limit(1)
              .forEach(
                  scope ->
                      hidden
                          .computeIfAbsent(scope, key -> new ArrayList<>())
                          .add(workflow.describe(element)));
        }
      }
      hidden.forEach(
          (scope, names) ->
              warnings.accept(
                  "%s has its own %s, which replaces the one given for %s inside it."
                      .formatted(workflow.describe(scope), measure.name(), listed(names))));
    }
  }

  private static List<State> around(Workflow workflow, Element element) {
    if (element instanceof Transition transition) {
      List<State> both = around(workflow, workflow.state(transition.source()));
      both.retainAll(around(workflow, workflow.state(transition.target())));
      return both;
    }
    List<State> scopes = new ArrayList<>();
    for (String parent = ((State) element).parent();
        parent != null && scopes.size() < workflow.states().size();
        parent = workflow.state(parent).parent()) {
      scopes.add(workflow.state(parent));
    }
    return scopes;
  }

  static boolean hasDistributions(Workflow workflow, List<Measure> measures) {
    return Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
        .flatMap(element -> measures.stream().map(element.values()::get))
        .anyMatch(value -> value != null && !(value instanceof Value.Constant));
  }
}
