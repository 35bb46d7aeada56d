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
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.LearnedInputs;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.solution.Statistic;

/** Warns of values that a query gave, or asked for, to no effect. */
public final class InputWarnings {
  private static final int MOST_NAMES = 5;
  private static final List<String> COMMON_COLUMNS =
      List.of(
          "time", "costs", "probability", "visits", "reach", "node", "edge", "path", "scenario");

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
            "Nothing in \"%s\" carries a cost %s, so it is 0. %s%s"
                .formatted(
                    workflow.label(),
                    WqlText.quoted(measure.name()),
                    needs.costs().isEmpty()
                        ? "It has no costs."
                        : "Its costs are "
                            + needs.costs().stream()
                                .map(WqlText::quoted)
                                .collect(Collectors.joining(", "))
                            + ".",
                    Suggestions.ifMistyped(
                        measure.name(),
                        Stream.concat(needs.costs().stream(), COMMON_COLUMNS.stream()).toList())));
      }
    }
  }

  /** Warns where time is asked for and neither the workflow nor a source gives any. */
  public static void noTimes(Scenario scenario, ColumnDemand columns, Consumer<String> warnings) {
    Workflow workflow = scenario.request().workflow();
    if (!columns.demand().wantsTime()
        || workflow.derived(TimesPresent.class, TimesPresent::in).any()) {
      return;
    }
    List<InputLayer> layers = scenario.inputs().layers();
    boolean given =
        LoadBinding.changesLoad(layers)
            || layers.stream()
                .flatMap(layer -> layer.settings().stream())
                .anyMatch(
                    setting ->
                        setting instanceof Setting.AmountSetting amount
                            && amount.measure().isTime());
    if (!given) {
      warnings.accept(
          ("Nothing in \"%s\" has a time, so it takes none. Give times in the query, as in WHERE { time(\"Step\") = 10 min },"
                  + " store them with SET, or import a log for it and add USING ALL RECORDS.")
              .formatted(workflow.label()));
    }
  }

  private record TimesPresent(boolean any) {
    static TimesPresent in(Workflow stored) {
      Workflow workflow = ResourceValues.alone(stored);
      return new TimesPresent(
          Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
              .anyMatch(
                  element ->
                      IneffectiveFacts.carries(element, Measure.TIME)
                          || IneffectiveFacts.isTimedByVariable(element)));
    }
  }

  /**
   * Values that records state, and do not log as steps, count as their mean unless the options say
   * otherwise.
   */
  public static void spreadOfMeans(
      Scenario scenario, ColumnDemand columns, Consumer<String> warnings) {
    Set<Measure> spread =
        columns.demand().spread().stream().map(Statistic::measure).collect(Collectors.toSet());
    boolean averaged =
        !scenario.request().options().isSet("observed")
            && scenario.inputs().layers().stream()
                .filter(layer -> layer.source().equals(LearnedInputs.COHORT))
                .flatMap(layer -> layer.settings().stream())
                .anyMatch(
                    setting ->
                        setting instanceof Setting.AmountSetting amount
                            && spread.contains(amount.measure())
                            && amount.value() instanceof Value.Constant);
    if (averaged) {
      warnings.accept(
          "Values that the records state count as their mean, which hides how they vary. OPTIONS { observed = distribution } keeps them all.");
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

  /** A race on means has one winner, where the distributions may give each side a share. */
  static void racesOnMeans(BlockNet net, Consumer<String> warnings) {
    List<String> varying =
        net.steps().stream()
            .filter(step -> step.isVisit() && step.thread().canBeCut())
            .filter(step -> varies(net.scopeTree().element(step.element()).values().time()))
            .map(step -> net.describe(step.element()))
            .distinct()
            .toList();
    if (!varying.isEmpty()) {
      warnings.accept(
          "Paths use the mean time of %s in a race against a timer or an exit. So paths may be missing, and the probabilities may be far off. Totals and rows per state use the whole distribution."
              .formatted(listed(varying)));
    }
  }

  private static boolean varies(@Nullable Value value) {
    return value != null && !(value instanceof Value.Constant);
  }

  static boolean hasDistributions(Workflow workflow, List<Measure> measures) {
    return Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
        .flatMap(element -> measures.stream().map(element.values()::get))
        .anyMatch(InputWarnings::varies);
  }
}
