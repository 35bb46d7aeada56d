package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.binding.WorkflowExpressions;
import org.wql.engine.catalog.FactResolver;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.Resume;
import org.wql.engine.plan.Subject;

/** Finds the facts of one block that cannot change a query's answer, and says why. */
final class IneffectiveFacts {
  private final Scenario scenario;
  private final String source;
  private final ScenarioSolver solver;
  private final Workflow workflow;
  private @Nullable Workflow below;
  private @Nullable Workflow valued;

  private IneffectiveFacts(Scenario scenario, String source, ScenarioSolver solver) {
    this.scenario = scenario;
    this.source = source;
    this.solver = solver;
    workflow = scenario.request().workflow();
  }

  /**
   * A warning for each fact that has no effect in any of the solved scenarios.
   *
   * @param source the name of the block's layer
   */
  static List<String> find(
      List<Fact> facts, String source, List<Scenario> scenarios, ScenarioSolver solver) {
    List<IneffectiveFacts> judges =
        scenarios.stream().map(each -> new IneffectiveFacts(each, source, solver)).toList();
    List<Fact> plain = facts.stream().filter(fact -> !(fact instanceof Fact.LoadFact)).toList();
    List<List<Setting>> resolved =
        plain.stream()
            .map(fact -> FactResolver.resolve(judges.get(0).workflow, List.of(fact)))
            .toList();
    Map<Object, Integer> firstSet = new HashMap<>();
    Map<Object, Integer> lastSet = new HashMap<>();
    for (int i = 0; i < plain.size(); i++) {
      for (Setting setting : resolved.get(i)) {
        if (!(setting instanceof Setting.ScaleSetting
            || setting instanceof Setting.DecisionSetting)) {
          firstSet.putIfAbsent(input(setting), i);
          lastSet.put(input(setting), i);
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < plain.size(); i++) {
      int position = i;
      Fact fact = plain.get(i);
      Function<Setting, @Nullable String> reason =
          setting ->
              lastSet.getOrDefault(input(setting), -1) > position
                  ? "a later fact replaces it"
                  : unanimous(
                      judges,
                      judge ->
                          judge.why(
                              fact,
                              setting,
                              firstSet.getOrDefault(input(setting), position) < position));
      String why = unanimous(resolved.get(i), reason);
      if (why != null) {
        warnings.add(
            "%s has no effect, since %s%s"
                .formatted(written(fact), why, why.endsWith("?") ? "" : "."));
      }
    }
    return warnings;
  }

  /** The first one's reason if all have one, and else null. */
  private static <T> @Nullable String unanimous(List<T> all, Function<T, @Nullable String> reason) {
    String first = null;
    for (T each : all) {
      String own = reason.apply(each);
      if (own == null) {
        return null;
      }
      first = first == null ? own : first;
    }
    return first;
  }

  /** Equal for two settings of the same input. */
  private static Object input(Setting setting) {
    if (setting instanceof Setting.AmountSetting amount) {
      return Map.entry(amount.element(), amount.measure());
    } else if (setting instanceof Setting.ScaleSetting scale) {
      return Map.entry(scale.element(), scale.measure());
    } else if (setting instanceof Setting.ProbabilitySetting probability) {
      return List.of(probability.transition());
    }
    return setting instanceof Setting.VariableSetting variable ? variable.name() : setting;
  }

  private @Nullable String why(Fact fact, Setting setting, boolean setEarlier) {
    String why = null;
    if (setting instanceof Setting.VariableSetting variable) {
      why = whyUnread(variable.name());
    } else if (setting instanceof Setting.ScaleSetting scale
        && fact instanceof Fact.ScaleFact written
        && !setEarlier) {
      why = whyNothingToScale(written.subject(), scale);
    } else if (setting instanceof Setting.ProbabilitySetting probability
        && valued().element(probability.transition()) instanceof Transition transition) {
      why = whyNoChance(transition);
    } else if (setting instanceof Setting.DecisionSetting decision
        && workflow.semantics() != Workflow.Semantics.BPMN
        && workflow.outgoing(decision.source()).size() == 1) {
      why = "no other transition leaves " + workflow.describe(workflow.state(decision.source()));
    }
    return why != null ? why : solver.whyUnused(scenario, setting);
  }

  private @Nullable String whyUnread(String variable) {
    List<String> read =
        WorkflowExpressions.of(workflow, scenario.request().execution().guards()).stream()
            .flatMap(Guard::variables)
            .toList();
    if (read.contains(variable)) {
      return null;
    }
    boolean ofRecords = workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS;
    return read.isEmpty()
        ? "no guard of \"%s\" reads any variable%s"
            .formatted(
                workflow.label(),
                ofRecords ? ". USING RECORDS WHERE chooses cases by their variables" : "")
        : "no guard reads it." + Suggestions.nearest(variable, read);
  }

  private @Nullable String whyNothingToScale(Subject subject, Setting.ScaleSetting scale) {
    Measure measure = scale.measure();
    Workflow lower = below();
    if (carries(Objects.requireNonNull(lower.element(scale.element())), measure)
        || mayComeFromElsewhere(scale)) {
      return null;
    }
    String name = ScenarioInput.written(measure);
    String none = "there is no %s there to scale".formatted(measure.name());
    if (subject instanceof Subject.Named named
        && lower.element(scale.element()) instanceof State state) {
      if (Stream.concat(lower.incoming(state.uri()).stream(), lower.outgoing(state.uri()).stream())
          .anyMatch(each -> carries(each, measure))) {
        String step = named.ref().shown();
        return "the %s lies on the transitions. %s(* -> %s) is that before the step, and %s(%s -> *) that after it"
            .formatted(measure.name(), name, step, name, step);
      }
    } else if (subject instanceof Subject.EveryState
        && lower.transitions().stream().anyMatch(each -> carries(each, measure))) {
      return "the %s lies on the transitions, which %s(* -> *) means"
          .formatted(measure.name(), name);
    }
    return none + ". Give it one with =";
  }

  /**
   * Resources, timers from variables and resumed records bring values that the element itself
   * lacks.
   */
  private boolean mayComeFromElsewhere(Setting.ScaleSetting scale) {
    Resume resume = scenario.request().question().resume();
    return streamsMayHaveFacts()
        || workflow.load().needs().containsKey(scale.element())
        || isTimedByVariable(Objects.requireNonNull(workflow.element(scale.element())))
        || (resume != null
            && resume.record() == null
            && workflow.semantics() != Workflow.Semantics.DIRECTLY_FOLLOWS);
  }

  /** The cases of a stream of arrivals may have values and variables of their own. */
  private boolean streamsMayHaveFacts() {
    return LoadBinding.changesLoad(scenario.inputs().layers())
        || workflow.load().arrivals().stream().anyMatch(stream -> !stream.settings().isEmpty());
  }

  static boolean isTimedByVariable(Element element) {
    return element instanceof State state && !state.bpmn().timerVariable().isEmpty();
  }

  /** Whether an element has a time or cost that is not always 0. */
  static boolean carries(Element element, Measure measure) {
    Value value = element.values().get(measure);
    if (value instanceof Value.Observed observed) {
      return Arrays.stream(observed.values()).anyMatch(each -> each != 0);
    }
    return value != null && !(value instanceof Value.Constant constant && constant.number() == 0);
  }

  private @Nullable String whyNoChance(Transition transition) {
    State state = valued().state(transition.source());
    String name = workflow.describe(state);
    if (!ScenarioInput.hasProbability(valued(), transition)) {
      return valued().outgoing(state.uri()).size() == 1
          ? "no other transition leaves " + name
          : name + " does not choose this transition by chance";
    } else if (streamsMayHaveFacts()
        || (workflow.hasGateways() && !isPlainExclusiveGateway(state))) {
      return null;
    }
    ChoiceRule rule =
        new ChoiceRules(
                Unfolding.none(valued()),
                scenario.inputs(),
                scenario.request().execution().guards())
            .of(state);
    return IntStream.range(0, rule.size()).filter(rule::isOpen).count() == 1
        ? "guards or decisions leave %s only one transition".formatted(name)
        : null;
  }

  private boolean isPlainExclusiveGateway(State state) {
    return state.bpmn().is(BpmnNode.Kind.EXCLUSIVE_GATEWAY) && !state.bpmn().routesAsProsimos();
  }

  /** The workflow with the values of the sources below this block. */
  private Workflow below() {
    if (below == null) {
      List<InputLayer> lower =
          scenario.inputs().layers().stream()
              .takeWhile(layer -> !layer.source().equals(source))
              .toList();
      below = new Inputs(lower).applyOwnValues(Unfolding.none(workflow)).workflow();
    }
    return below;
  }

  private Workflow valued() {
    if (valued == null) {
      valued =
          scenario
              .inputs()
              .only(Setting.ProbabilitySetting.class::isInstance)
              .applyOwnValues(Unfolding.none(workflow))
              .workflow();
    }
    return valued;
  }

  private static String written(Fact fact) {
    if (fact instanceof Fact.AmountFact amount) {
      return ScenarioInput.written(amount.measure()) + "(" + written(amount.subject()) + ")";
    } else if (fact instanceof Fact.ScaleFact scale) {
      return "%s(%s) *= %s"
          .formatted(
              ScenarioInput.written(scale.measure()),
              written(scale.subject()),
              WqlText.number(scale.factor()));
    } else if (fact instanceof Fact.ProbabilityFact probability) {
      return "probability(" + written(probability.subject()) + ")";
    }
    return fact instanceof Fact.DecisionFact decision
        ? "The decision " + written(decision.subject())
        : "The variable " + WqlText.quoted(((Fact.VariableFact) fact).name());
  }

  private static String written(Subject subject) {
    if (subject instanceof Subject.Edge edge) {
      return edge.source().shown() + " -> " + edge.target().shown();
    } else if (subject instanceof Subject.EveryEdge every) {
      return (every.source() == null ? "*" : every.source().shown())
          + " -> "
          + (every.target() == null ? "*" : every.target().shown());
    }
    return subject instanceof Subject.Named named ? named.ref().shown() : "*";
  }
}
