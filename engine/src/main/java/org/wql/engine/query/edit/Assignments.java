package org.wql.engine.query.edit;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.LoadBinding;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.catalog.FactResolver;
import org.wql.engine.catalog.WorkflowLocator;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.result.Result;

/** {@code SET} of times, costs and probabilities, and {@code ALTER WORKFLOW}. */
final class Assignments {
  private static final double ROUNDING = 1e-9;

  private final WorkflowLocator locator;
  private final WorkflowDrafts drafts;
  private final Map<WorkflowDraft, Set<String>> weighted = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<WorkflowDraft, List<Setting>> stored = new HashMap<>();
  private long count;

  Assignments(WorkflowLocator locator, WorkflowDrafts drafts) {
    this.locator = locator;
    this.drafts = drafts;
  }

  Result apply(WorkflowEdit.SetValues edit) {
    for (WorkflowEdit.Assignment assignment : edit.assignments()) {
      Fact fact = assignment.fact();
      WorkflowDraft draft =
          drafts.of(locator.workflowOf(assignment.subject(), assignment.workflow(), fact.place()));
      store(draft, fact);
    }
    return finish();
  }

  Result apply(WorkflowEdit.StoreFacts edit) {
    WorkflowDraft draft = drafts.of(locator.named(edit.workflow()));
    edit.facts().forEach(fact -> store(draft, fact));
    return finish();
  }

  private void store(WorkflowDraft draft, Fact fact) {
    long before = count;
    try {
      for (Setting setting : FactResolver.resolve(draft.original(), List.of(fact))) {
        set(draft, setting);
        stored.computeIfAbsent(draft, key -> new ArrayList<>()).add(setting);
      }
    } catch (WqlException e) {
      throw e.at(fact.place());
    }
    if (count == before && fact instanceof Fact.ScaleFact scale) {
      warnings.add(
          "There is no %s of %s to scale."
              .formatted(scale.measure().name(), SubjectText.shown(scale.subject())));
    }
  }

  private void storeLoad(WorkflowDraft draft, List<Setting> settings) {
    Workflow workflow = draft.original();
    List<InputLayer> layers = List.of(new InputLayer("workflow", settings));
    if (workflow.load().needs().isEmpty() && !LoadBinding.changesLoad(layers)) {
      return;
    }
    LoadBinding binding = new LoadBinding(workflow, workflow.load(), layers).requireUnits(false);
    LoadModel load = binding.load();
    for (ArrivalStream stream : load.arrivals()) {
      new LoadBinding(workflow, load, List.of(new InputLayer("stream", stream.settings())))
          .requireUnits(false);
    }
    warnings.addAll(binding.warnings());
    for (Setting setting : settings) {
      if (setting instanceof Setting.AmountSetting amount && amount.measure().isTime()) {
        Need old = workflow.load().needs().get(amount.element());
        Need now = load.needs().get(amount.element());
        if (old != null && now != null && !now.times().keySet().containsAll(old.times().keySet())) {
          warnings.add(
              "The new time of %s also replaces its times BY single resources."
                  .formatted(workflow.describe(workflow.state(amount.element()))));
        }
      }
    }
    draft.setLoad(load);
  }

  private Result finish() {
    stored.forEach(this::storeLoad);
    for (WorkflowDraft draft : drafts.all()) {
      Set<String> named = weighted.getOrDefault(draft, Set.of());
      named.stream()
          .map(uri -> draft.state(draft.transition(uri).source()))
          .distinct()
          .filter(source -> choosesOneWay(draft.original(), source))
          .forEach(source -> shareRest(draft, source, named));
    }
    return new EditReport().with("values", count).result(warnings);
  }

  private void set(WorkflowDraft draft, Setting setting) {
    if (setting instanceof Setting.AmountSetting amount) {
      draft.setValue(amount.element(), amount.measure(), amount.value());
      draft.dropAssumptions(amount.element(), amount.measure());
      count++;
    } else if (setting instanceof Setting.ProbabilitySetting probability) {
      String uri = probability.transition();
      draft.put(draft.transition(uri).withProbability(probability.probability()));
      weighted.computeIfAbsent(draft, key -> new LinkedHashSet<>()).add(uri);
      count++;
    } else if (setting instanceof Setting.ScaleSetting scale) {
      Value old = draft.value(scale.element(), scale.measure());
      if (old != null) {
        draft.setValue(scale.element(), scale.measure(), scaled(old, scale.factor()));
      }
      Element element =
          requireNonNull(ResourceValues.alone(draft.original()).element(scale.element()));
      count += old != null || element.values().get(scale.measure()) != null ? 1 : 0;
    } else if (setting instanceof Setting.LoadSetting) {
      count++;
    } else {
      throw new WqlException(
          ErrorCode.VALUE,
          "A workflow stores no variables or decisions. They belong to a record, to WHERE, or to a stream, as in ARRIVALS urgent = 1 PER h { triage = \"red\" }.");
    }
  }

  private static Value scaled(Value value, double factor) {
    if (value instanceof Value.Constant constant) {
      return new Value.Constant(constant.number() * factor);
    }
    return value instanceof Value.Scaled old
        ? new Value.Scaled(old.value(), old.factor() * factor, old.offset() * factor)
        : new Value.Scaled(value, factor, 0);
  }

  /** Elsewhere in BPMN, each way has a probability of its own. */
  private static boolean choosesOneWay(Workflow workflow, State source) {
    return workflow.semantics() != Workflow.Semantics.BPMN || source.type() == StateType.BRANCH;
  }

  /** Scales a state's other probabilities where they would distort those that were just set. */
  private void shareRest(WorkflowDraft draft, State source, Set<String> named) {
    Map<Boolean, List<Transition>> outgoing =
        draft.original().outgoing(source.uri()).stream()
            .map(transition -> draft.transition(transition.uri()))
            .collect(Collectors.partitioningBy(transition -> named.contains(transition.uri())));
    List<Transition> others = outgoing.getOrDefault(false, List.of());
    BigDecimal rest = BigDecimal.ONE.subtract(sum(outgoing.getOrDefault(true, List.of())));
    if (rest.doubleValue() < -ROUNDING) {
      throw new WqlException(
          ErrorCode.VALUE,
          "The probabilities set for \"%s\" add up to more than 100%%.".formatted(source.label()));
    }
    BigDecimal old = sum(others);
    boolean open = others.stream().anyMatch(transition -> transition.probability() == null);
    if (old.compareTo(rest) == 0 || (open && old.compareTo(rest) < 0)) {
      return;
    }
    if (others.isEmpty()) {
      if (rest.doubleValue() > ROUNDING) {
        warnings.add(
            "The probabilities of \"%s\" add up to less than 100%%, and are scaled up in a query."
                .formatted(source.label()));
      }
      return;
    }
    for (Transition transition : others) {
      draft.put(
          transition.withProbability(
              share(transition.probability(), old, rest.max(BigDecimal.ZERO))));
    }
    warnings.add(
        "The other transitions of \"%s\" now share the remaining %s%% in their old proportions."
            .formatted(source.label(), WqlText.number(rest.movePointRight(2).doubleValue())));
  }

  /** Null lets the transition share the rest equally. */
  private static @Nullable Double share(
      @Nullable Double probability, BigDecimal old, BigDecimal rest) {
    if (probability == null || old.signum() == 0) {
      return null;
    }
    return BigDecimal.valueOf(probability)
        .multiply(rest)
        .divide(old, MathContext.DECIMAL128)
        .doubleValue();
  }

  private static BigDecimal sum(List<Transition> outgoing) {
    return outgoing.stream()
        .map(
            transition ->
                BigDecimal.valueOf(Objects.requireNonNullElse(transition.probability(), 0.0)))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
