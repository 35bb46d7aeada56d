package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.records.MeasuredCases;
import org.wql.engine.records.Observation;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.TimedReplay;

/** MEASURE's rows per state and per transition: means per case, as ESTIMATE's are per run. */
final class ElementTallies {
  private static final class Count {
    final TimedReplay.Visit example;
    final List<@Nullable Object> stepKeys;
    final AmountSum sums = new AmountSum();
    final List<Observation> sample = new ArrayList<>();
    long visits;
    int cases;
    int lastCase = -1;

    Count(TimedReplay.Visit example, List<@Nullable Object> stepKeys) {
      this.example = example;
      this.stepKeys = stepKeys;
    }

    /** A composite's costs are those of the steps inside its latest visit. */
    void addInner(Map<String, Double> costs) {
      sums.add(0, costs);
      if (!sample.isEmpty()) {
        Map<String, Double> own = sample.get(sample.size() - 1).costs();
        costs.forEach((name, amount) -> own.merge(name, amount, Double::sum));
      }
    }
  }

  private record CountKey(String element, List<@Nullable Object> stepKeys) {}

  private ElementTallies() {}

  /** In the order in which cases first show them. A step that no state stands for has a row too. */
  static List<RowTally> of(
      MeasuredCases cases,
      MeasureGrouping grouping,
      List<CaseSegment> segments,
      boolean ofTransitions) {
    Workflow workflow = cases.request().workflow();
    boolean sampled = grouping.needsSample();
    Map<CountKey, Count> counts = new LinkedHashMap<>();
    for (int i = 0; i < segments.size(); i++) {
      CaseRecord record = segments.get(i).record();
      IdentityHashMap<Trace.Step, Observation> steps = sampled ? StepTallies.byStep(record) : null;
      for (TimedReplay.Visit visit : segments.get(i).of(cases.replayer().walk(record.trace()))) {
        Element element = visit.element();
        if (element instanceof Transition == ofTransitions
            && (visit.step() != null || !grouping.overSteps())) {
          Observation observation =
              steps == null ? null : observation(record, visit, steps.get(visit.step()));
          List<@Nullable Object> keys =
              observation == null ? List.of() : StepTallies.keys(observation, cases, grouping);
          Count count =
              counts.computeIfAbsent(
                  new CountKey(element == null ? visit.label() : element.uri(), keys),
                  key -> new Count(visit, keys));
          count.sums.add(visit.own(), visit.costs());
          count.visits++;
          count.cases += count.lastCase == i ? 0 : 1;
          count.lastCase = i;
          if (observation != null) {
            cases.request().execution().watchdog().charge(StepTallies.BYTES_PER_OBSERVATION);
            count.sample.add(observation);
          }
        }
        if (element instanceof State state && !visit.costs().isEmpty()) {
          workflow.ancestors(state).stream()
              .map(scope -> counts.get(new CountKey(scope.uri(), List.of())))
              .filter(Objects::nonNull)
              .forEach(outer -> outer.addInner(visit.costs()));
        }
      }
    }
    return counts.values().stream().map(count -> tally(workflow, count, segments.size())).toList();
  }

  private static Observation observation(
      CaseRecord record, TimedReplay.Visit visit, @Nullable Observation step) {
    boolean holdsStates = visit.element() instanceof State state && state.type().holdsStates();
    return new Observation(
        record,
        false,
        visit.step(),
        visit.start(),
        visit.end(),
        visit.own(),
        holdsStates ? new HashMap<>(visit.costs()) : visit.costs(),
        step == null ? 0 : step.waiting());
  }

  private static RowTally tally(Workflow workflow, Count count, int allCases) {
    Map<Field, @Nullable Object> fields = RowTally.counts(count.cases, allCases);
    fields.put(Field.VISITS, (double) count.visits / allCases);
    describe(workflow, count.example, fields);
    Element element = count.example.element();
    return new RowTally(
        fields,
        count.sums,
        allCases,
        count.sample,
        count.stepKeys,
        () -> element == null ? List.of() : List.of(Trail.of(workflow, element)));
  }

  /** Fills in the columns that name what was visited. */
  static void describe(
      Workflow workflow, TimedReplay.Visit visit, Map<Field, @Nullable Object> fields) {
    if (visit.element() instanceof Transition transition) {
      String source = workflow.state(transition.source()).label();
      String target = workflow.state(transition.target()).label();
      fields.put(
          Field.EDGE, transition.name() != null ? transition.name() : source + " -> " + target);
      fields.put(Field.EDGE_URI, transition.uri());
      fields.put(Field.EDGE_SOURCE, source);
      fields.put(Field.EDGE_TARGET, target);
      return;
    }
    fields.put(Field.NODE, visit.label());
    fields.put(Field.NODE_NAME, visit.label());
    fields.put(Field.NODE_COMPACT, visit.token());
    if (visit.element() instanceof State state) {
      fields.put(Field.NODE_URI, state.uri());
      fields.put(Field.NODE_TYPE, state.type().label());
      fields.put(
          Field.NODE_PARENT,
          state.parent() == null ? null : workflow.state(state.parent()).label());
    }
  }
}
