package org.wql.engine.query.edit;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.plan.WorkflowEdit.NewEdge;
import org.wql.engine.plan.WorkflowEdit.NewState;
import org.wql.engine.plan.WorkflowEdit.Weight;
import org.wql.engine.result.Result;

/** {@code ADD}: the states first, so that an edge may name any of them. */
final class Addition {
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  private record PendingTransition(
      State source, State target, @Nullable String guard, @Nullable Weight weight) {
    boolean isBare(IntPredicate comparedWithOne) {
      return weight != null
          && !weight.percent()
          && comparedWithOne.test(weight.number().compareTo(BigDecimal.ONE));
    }

    String shown() {
      return "\"%s\" -> \"%s\"".formatted(source.label(), target.label());
    }
  }

  private final WorkflowDraft draft;
  private final Watchdog watchdog;
  private final Set<String> warnings = new LinkedHashSet<>();

  Addition(WorkflowDraft draft, Watchdog watchdog) {
    this.draft = draft;
    this.watchdog = watchdog;
  }

  Result apply(WorkflowEdit.Add edit) {
    edit.states().forEach(this::add);
    Workflow withStates = draft.workflow();
    Map<String, List<PendingTransition>> bySource = new LinkedHashMap<>();
    for (NewEdge edge : edit.edges()) {
      for (State source : ElementNames.of(withStates).states(edge.source())) {
        for (State target : ElementNames.of(withStates).states(edge.target())) {
          watchdog.check();
          watchdog.charge(300);
          bySource
              .computeIfAbsent(source.uri(), uri -> new ArrayList<>())
              .add(new PendingTransition(source, target, edge.guard(), edge.weight()));
        }
      }
    }
    bySource.forEach((source, links) -> add(links, withStates.outgoing(source)));
    return new EditReport()
        .with("states", edit.states().size())
        .with("transitions", bySource.values().stream().mapToLong(List::size).sum())
        .result(warnings);
  }

  private void add(NewState state) {
    Ref id = state.id();
    String uri = UriGenerator.state(draft.original(), id);
    if (draft.has(uri)) {
      throw new WqlException(
          ErrorCode.DUPLICATE_NAME,
          id.place(),
          "Workflow \"%s\" already has %s.".formatted(draft.original().label(), id.shown()));
    }
    String name = state.name() == null && id.kind() == Ref.RefKind.NAME ? id.text() : state.name();
    draft.put(new State(uri, name, state.type(), null));
  }

  /** Adds the new transitions of one state. */
  private void add(List<PendingTransition> links, List<Transition> existing) {
    boolean percentages = links.stream().anyMatch(link -> link.isBare(sign -> sign > 0));
    for (PendingTransition link : links) {
      watchdog.check();
      if (!percentages && link.isBare(sign -> sign == 0) && links.size() + existing.size() > 1) {
        warnings.add(
            "The probability 1 of %s was read as 100%%. Write 1%% or 100%% to say which is meant."
                .formatted(link.shown()));
      }
      if (existing.stream()
          .anyMatch(
              old ->
                  old.target().equals(link.target().uri())
                      && Objects.equals(old.guard(), link.guard()))) {
        warnings.add("There already was a transition %s. Both are kept.".formatted(link.shown()));
      }
      String uri = UriGenerator.transition(draft, link.source(), link.target());
      draft.put(
          new Transition(uri, link.source().uri(), link.target().uri())
              .withGuard(link.guard())
              .withProbability(probability(link, percentages)));
    }
  }

  private static @Nullable Double probability(PendingTransition link, boolean percentages) {
    Weight weight = link.weight();
    if (weight == null) {
      return null;
    }
    if (weight.number().compareTo(HUNDRED) > 0) {
      throw new WqlException(
          ErrorCode.VALUE,
          weight.place(),
          "The probability of %s is above 100%%.".formatted(link.shown()));
    }
    return weight
        .number()
        .scaleByPowerOfTen(weight.percent() || percentages ? -2 : 0)
        .doubleValue();
  }
}
