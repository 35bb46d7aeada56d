package org.wql.engine.records;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.InstantText;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Question;

/**
 * A catalog in which one workflow's log is as it stood at an instant. A case that started later is
 * absent. One that was under way is open, and has only the steps that had ended, since the time and
 * costs of the others were not yet known.
 */
public final class LogSnapshot implements Catalog {
  /**
   * A step that had started by the snapshot's instant.
   *
   * @param latestEvent its end, or its start while it is under way
   */
  public record BegunStep(String activity, boolean underWay, long latestEvent) {
    static BegunStep of(Trace.Step step, long now) {
      return new BegunStep(
          step.activity(), step.end() > now, step.end() > now ? step.start() : step.end());
    }
  }

  private final Catalog stored;
  private final InstantText instant;
  private final Set<String> endsWith;
  private final Map<String, List<BegunStep>> withStepsUnderWay = new HashMap<>();
  private final Workflow workflow;
  private @Nullable List<CaseRecord> records;
  private final Watchdog watchdog;

  private LogSnapshot(Execution execution, Workflow workflow, InstantText instant) {
    stored = execution.catalog();
    watchdog = execution.watchdog();
    this.workflow = workflow;
    this.instant = instant;
    endsWith = Set.copyOf(ProcessTypeAttributes.list(workflow.attributes(), Workflow.ENDS_WITH));
  }

  /** The execution in which a question reads its records as AS OF says, if it has that clause. */
  public static Execution forRecords(Execution execution, Question question) {
    InstantText asOf = question.sources().asOf();
    if (asOf == null) {
      return execution;
    }
    LogSnapshot snapshot =
        new LogSnapshot(execution, execution.catalog().workflow(question.workflow()), asOf);
    return new Execution(
        snapshot,
        execution.guards(),
        execution.options(),
        execution.limits(),
        execution.watchdog());
  }

  /** False for a case that was written by hand, whose instants mean nothing. */
  public static boolean isDated(Trace trace) {
    return trace.zone() != null || trace.predatesStepAttributes();
  }

  /** A record's steps in order, with those that were under way at the instant of AS OF. */
  public static List<BegunStep> begunSteps(Request request, CaseRecord record) {
    List<BegunStep> begun =
        request.execution().catalog() instanceof LogSnapshot snapshot
            ? snapshot.withStepsUnderWay.get(record.name())
            : null;
    return begun != null
        ? begun
        : record.trace().steps().stream().map(step -> BegunStep.of(step, Long.MAX_VALUE)).toList();
  }

  @Override
  public List<WorkflowName> workflows() {
    return stored.workflows();
  }

  @Override
  public Workflow workflow(String uri) {
    return stored.workflow(uri);
  }

  @Override
  public List<CaseRecord> records(String uri) {
    if (!uri.equals(workflow.uri())) {
      return stored.records(uri);
    } else if (records == null) {
      records = stored.records(uri).stream().map(this::cut).flatMap(Optional::stream).toList();
    }
    return records;
  }

  @Override
  public Optional<CaseRecord> record(String uri, String name) {
    return stored
        .record(uri, name)
        .map(
            record ->
                cut(record)
                    .orElseThrow(
                        () ->
                            new WqlException(
                                ErrorCode.UNKNOWN_NAME,
                                "Case \"%s\" had not started by %s."
                                    .formatted(name, instant.local()))));
  }

  private Optional<CaseRecord> cut(CaseRecord record) {
    watchdog.check();
    Trace trace = record.trace();
    long now = instant.micros(trace.calendarZone());
    if (!isDated(trace) || trace.end() <= now) {
      return Optional.of(record);
    } else if (trace.start() > now) {
      return Optional.empty();
    }
    List<Trace.Step> started = trace.steps().stream().filter(step -> step.start() <= now).toList();
    List<Trace.Step> ended = started.stream().filter(step -> step.end() <= now).toList();
    List<BegunStep> begun = started.stream().map(step -> BegunStep.of(step, now)).toList();
    if (ended.size() < started.size()) {
      withStepsUnderWay.put(record.name(), begun);
    }
    long latestEvent = begun.stream().mapToLong(BegunStep::latestEvent).max().orElse(trace.start());
    boolean open = ended.stream().noneMatch(step -> endsWith.contains(step.activity()));
    return Optional.of(
        new CaseRecord(
            record.name(),
            knownBy(started, record),
            new Trace(ended, trace.start(), latestEvent, open, trace.zone())));
  }

  /** The record's settings, less the variables that only later steps brought. */
  private static List<Setting> knownBy(List<Trace.Step> started, CaseRecord record) {
    Set<String> later = new HashSet<>();
    record.trace().steps().forEach(step -> later.addAll(step.attributes().keySet()));
    started.forEach(step -> later.removeAll(step.attributes().keySet()));
    return record.settings().stream()
        .filter(
            setting ->
                !(setting instanceof Setting.VariableSetting variable
                    && later.contains(variable.name())))
        .toList();
  }
}
