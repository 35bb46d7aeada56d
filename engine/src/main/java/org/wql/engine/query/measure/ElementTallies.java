package org.wql.engine.query.measure;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.ReplayWays;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.TimedReplay;

/** MEASURE's rows per state and per transition: means per case, as ESTIMATE's are per run. */
final class ElementTallies {
  private static final class Count {
    final TimedReplay.Visit example;
    final AmountSum sums = new AmountSum();
    long visits;
    int cases;
    int lastCase = -1;

    Count(TimedReplay.Visit example) {
      this.example = example;
    }
  }

  private ElementTallies() {}

  /** In the order in which cases first show them. A step that no state stands for has a row too. */
  static List<RowTally> of(
      Workflow workflow, Replayer replayer, List<CaseSegment> spans, boolean ofTransitions) {
    Map<String, Count> counts = new LinkedHashMap<>();
    for (int i = 0; i < spans.size(); i++) {
      CaseSegment span = spans.get(i);
      for (TimedReplay.Visit visit : span.of(replayer.walk(span.record().trace()))) {
        Element element = visit.element();
        if (element instanceof Transition == ofTransitions) {
          Count count =
              counts.computeIfAbsent(
                  element == null ? visit.label() : element.uri(), key -> new Count(visit));
          count.sums.add(visit.own(), visit.costs());
          count.visits++;
          count.cases += count.lastCase == i ? 0 : 1;
          count.lastCase = i;
        }
        if (element instanceof State state && !visit.costs().isEmpty()) {
          ReplayWays.of(workflow).around(state).stream()
              .map(scope -> counts.get(scope.uri()))
              .filter(Objects::nonNull)
              .forEach(outer -> outer.sums.add(0, visit.costs()));
        }
      }
    }
    return counts.values().stream().map(count -> tally(workflow, count, spans.size())).toList();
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
        List.of(),
        null,
        () -> element == null ? List.of() : List.of(Trail.of(workflow, element)));
  }

  /** Fills in the columns that name what was visited. */
  static void describe(
      Workflow workflow, TimedReplay.Visit visit, Map<Field, @Nullable Object> fields) {
    if (visit.element() instanceof Transition way) {
      String source = workflow.state(way.source()).label();
      String target = workflow.state(way.target()).label();
      fields.put(Field.EDGE, way.name() != null ? way.name() : source + " -> " + target);
      fields.put(Field.EDGE_URI, way.uri());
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
