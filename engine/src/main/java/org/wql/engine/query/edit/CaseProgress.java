package org.wql.engine.query.edit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.Wildcard;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.plan.RecordEdit;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SpanAllocation;
import org.wql.engine.replay.TimedReplay;

/** {@code DONE}: appends steps to a record, and closes it when nothing remains. */
public final class CaseProgress {
  /** About 3,000 years, so that sums of steps stay far from the largest instant. */
  private static final double LONGEST_SECONDS = 1e11;

  private final Workflow workflow;
  private final Replayer replayer;
  private final Consumer<String> warnings;

  public CaseProgress(Workflow workflow, Watchdog watchdog, Consumer<String> warnings) {
    this.workflow = workflow;
    this.warnings = warnings;
    replayer = new Replayer(workflow, watchdog);
  }

  public CaseRecord append(CaseRecord record, List<RecordEdit.Done> steps) {
    Trace trace = record.trace();
    boolean fitted = replayer.misfit(opened(trace, true)) == null;
    if (SpanAllocation.wasSeen(record) && !trace.open()) {
      warnings.accept(
          "Record \"%s\" was finished. The step is added all the same.".formatted(record.name()));
    }
    boolean ended = false;
    for (RecordEdit.Done done : steps) {
      State state = ElementNames.of(workflow).states(done.activity()).get(0);
      ended = state.type() == StateType.FINAL && state.parent() == null;
      if (!ended || state.name() != null) {
        trace = longer(trace, state, done);
      }
    }
    trace = opened(trace, !ended && !isFinished(trace));
    String misfit = replayer.misfit(trace);
    if (fitted && misfit != null) {
      warnings.accept(
          "Record \"%s\" leaves the workflow: %s. The step is kept."
              .formatted(record.name(), misfit));
    }
    return new CaseRecord(record.name(), record.settings(), trace);
  }

  private static Trace opened(Trace trace, boolean open) {
    return new Trace(trace.steps(), trace.start(), trace.end(), open, trace.zone());
  }

  /** A step starts when its own thread is ready, which another region does not delay. */
  private Trace longer(Trace trace, State state, RecordEdit.Done done) {
    if (replayer.states(state.label()).isEmpty()) {
      throw new WqlException(
          ErrorCode.VALUE,
          done.activity().place(),
          "DONE takes a step, but %s is a state of type %s with no name."
              .formatted(done.activity().shown(), state.type().label()));
    }
    double seconds = seconds(state, done);
    if (SpanAllocation.seconds(trace.end() - trace.start()) + seconds > LONGEST_SECONDS) {
      throw new WqlException(
          ErrorCode.VALUE, done.activity().place(), "A case may not last longer than 3,000 years.");
    }
    long micros = Math.round(seconds * 1e6);
    TimedReplay walk = replayer.walk(with(trace, state, trace.end(), micros));
    long start = trace.end();
    if (walk.misfit() == null && workflow.origin() != Workflow.Origin.DISCOVERED) {
      for (TimedReplay.Visit visit : walk.visits()) {
        if (visit.element() instanceof Transition transition
            && workflow.state(transition.target()).label().equals(state.label())) {
          start = visit.start();
        }
      }
    }
    return with(trace, state, start, micros);
  }

  private static Trace with(Trace trace, State state, long start, long micros) {
    List<Trace.Step> steps = new ArrayList<>(trace.steps());
    steps.add(new Trace.Step(state.label(), start, start + micros, Map.of()));
    return new Trace(
        steps, trace.start(), Math.max(trace.end(), start + micros), true, trace.zone());
  }

  private double seconds(State state, RecordEdit.Done done) {
    Double stated = done.seconds();
    if (stated != null) {
      return stated;
    }
    Value time = state.values().time();
    double mean = time == null ? 0 : Distribution.of(time, Measure.TIME).mean();
    if (mean > 0) {
      warnings.accept(
          "Without IN, %s is recorded with the workflow's mean time for it."
              .formatted(workflow.describe(state)));
    }
    return mean;
  }

  /** Whether the case ends with its last step, or no step, time or cost can follow that. */
  private boolean isFinished(Trace trace) {
    if (workflow.attributes().get(Workflow.ENDS_WITH) instanceof List<?> endings) {
      return trace.steps().stream()
          .anyMatch(
              step ->
                  endings.stream()
                      .anyMatch(name -> new Wildcard(name.toString()).matches(step.activity())));
    }
    TimedReplay walk = replayer.walk(opened(trace, false));
    if (walk.misfit() != null) {
      return false;
    }
    Set<String> proven = new HashSet<>();
    replayer.walk(trace).visits().stream()
        .map(TimedReplay.Visit::element)
        .filter(Objects::nonNull)
        .forEach(element -> proven.add(element.uri()));
    return walk.visits().stream()
            .map(TimedReplay.Visit::element)
            .filter(Objects::nonNull)
            .allMatch(element -> proven.contains(element.uri()) || isFree(element))
        && replayer.next(trace.steps().stream().map(Trace.Step::activity).toList()).isEmpty();
  }

  private static boolean isFree(Element element) {
    Value time = element.values().time();
    return element.values().costs().isEmpty()
        && (time == null || Distribution.of(time, Measure.TIME).mean() == 0);
  }
}
