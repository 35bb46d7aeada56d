package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.replay.AmountSum;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.TimedReplay;

/** The cases that took the same steps in the same order: MEASURE's paths. */
final class Variant {
  private final Workflow workflow;
  private final Replayer replayer;
  private final List<String> tokens;
  private final List<CaseSegment> segments = new ArrayList<>();

  private Variant(Workflow workflow, Replayer replayer, List<String> tokens) {
    this.workflow = workflow;
    this.replayer = replayer;
    this.tokens = tokens;
  }

  /** The most frequent first; among equals, by their text. */
  static List<Variant> of(Workflow workflow, Replayer replayer, List<CaseSegment> segments) {
    Map<List<String>, Variant> variants = new HashMap<>();
    for (CaseSegment segment : segments) {
      List<String> tokens =
          shown(replayer, segment).stream().map(TimedReplay.Visit::token).toList();
      variants
          .computeIfAbsent(tokens, key -> new Variant(workflow, replayer, key))
          .segments
          .add(segment);
    }
    return variants.values().stream()
        .sorted(
            Comparator.comparingInt((Variant variant) -> -variant.segments.size())
                .thenComparing(
                    (a, b) ->
                        Arrays.compare(
                            a.tokens.toArray(String[]::new), b.tokens.toArray(String[]::new))))
        .toList();
  }

  /** A case's steps, between the workflow's initial and final states if it passed them. */
  private static List<TimedReplay.Visit> shown(Replayer replayer, CaseSegment segment) {
    return segment.of(replayer.walk(segment.record().trace())).stream()
        .filter(visit -> visit.step() != null || isOuterEnd(visit.element()))
        .toList();
  }

  private static boolean isOuterEnd(@Nullable Element element) {
    return element instanceof State state
        && state.parent() == null
        && (state.type() == StateType.INITIAL || state.type() == StateType.FINAL);
  }

  /** One row, with the mean of its cases. URIs are worked out only if they are wanted. */
  RowTally tally(int allCases, boolean withUris) {
    return RowTally.ofCases(fields(allCases, withUris), segments, this::drawing);
  }

  /** A row for each step, with its mean over the cases. */
  List<RowTally> steps(int allCases, boolean withUris) {
    List<AmountSum> sums = Stream.generate(AmountSum::new).limit(tokens.size()).toList();
    List<TimedReplay.Visit> visits = List.of();
    for (CaseSegment segment : segments) {
      visits = shown(replayer, segment);
      for (int i = 0; i < visits.size(); i++) {
        sums.get(i).add(visits.get(i).own(), visits.get(i).costs());
      }
    }
    Map<Field, @Nullable Object> ofPath = fields(allCases, withUris);
    List<RowTally> steps = new ArrayList<>();
    for (int i = 0; i < visits.size(); i++) {
      Map<Field, @Nullable Object> fields = new EnumMap<>(ofPath);
      fields.put(Field.NODE_POS, i + 1L);
      ElementTallies.describe(workflow, visits.get(i), fields);
      Element state = visits.get(i).element();
      steps.add(
          new RowTally(
              fields,
              sums.get(i),
              segments.size(),
              RowTally.cases(segments),
              List.of(),
              () -> state == null ? List.of() : List.of(Trail.of(workflow, state))));
    }
    return steps;
  }

  private Map<Field, @Nullable Object> fields(int allCases, boolean withUris) {
    Map<Field, @Nullable Object> fields = RowTally.counts(segments.size(), allCases);
    fields.put(Field.PATH, String.join(" → ", tokens));
    fields.put(Field.PATH_COMPACT, String.join(" ", tokens));
    if (withUris) {
      fields.put(
          Field.PATH_URI,
          shown(replayer, segments.get(0)).stream()
              .map(TimedReplay.Visit::element)
              .filter(Objects::nonNull)
              .map(element -> "<" + element.uri() + ">")
              .collect(Collectors.joining(" → ")));
    }
    return fields;
  }

  private List<Trail> drawing() {
    CaseSegment segment = segments.get(0);
    List<Trail> trails = new ArrayList<>();
    for (TimedReplay.Visit visit : segment.of(replayer.walk(segment.record().trace()))) {
      if (visit.element() instanceof State state
          && state.parent() != null
          && state.type() != StateType.SIMPLE) {
        trails.add(
            new Trail(workflow.uri(), state.parent(), List.of(new Trail.Hop(null, state.uri()))));
      } else if (visit.element() != null) {
        trails.add(Trail.of(workflow, visit.element()));
      }
    }
    return trails.stream().distinct().toList();
  }
}
