package org.wql.importer.log;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Iterators;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.Wildcard;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.catalog.Store;
import org.wql.engine.mining.DirectlyFollowsMiner;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.engine.replay.Conformance;
import org.wql.importer.ImportReport;

/** Stores a log's cases one by one with their workflow, which is discovered unless it was drawn. */
final class Filing {
  /** Up to this many records, discovering after each batch costs less than its round trip. */
  private static final long MOST_REDISCOVERED_AT_ONCE = 200;

  private final Store store;
  private final LogStore logs;
  private final Limits limits;
  private final Watchdog watchdog;
  private final EventLog log;
  private final LogOptions options;
  private final boolean partial;
  private final Findings findings;
  private final RecordMaker maker;
  private final CaseMerger merger;
  private final RecordCensus census = new RecordCensus();
  private final Map<String, Long> counts = new LinkedHashMap<>();

  /** A partial log is one batch of many. Filing it takes time in proportion to its own size. */
  Filing(
      Store store,
      Limits limits,
      EventLog log,
      LogOptions options,
      boolean partial,
      Findings findings) {
    this.store = store;
    this.limits = limits;
    this.log = log;
    this.options = options;
    this.partial = partial;
    this.findings = findings;
    logs = LogStore.of(store);
    watchdog = log.watchdog();
    maker = new RecordMaker(log, options, partial, findings);
    merger = new CaseMerger(maker, options, partial, findings);
  }

  ImportReport file(String name, Iterator<LoggedCase> cases, String format) {
    counts.put("events", log.events());
    WorkflowName known = find(name);
    WorkflowName id =
        known != null ? known : new WorkflowName(DirectlyFollowsMiner.uri(name), name);
    boolean discovered = known == null || logs.lockAsDirectlyFollows(id.uri());
    long stored = known == null ? 0 : logs.recordCount(id.uri());
    Workflow workflow;
    try (LogStore.CaseWriter writer =
        logs.writer(known == null ? null : id.uri(), options.batchSize())) {
      // Whoever passes over these records files them, so that none is held or read a second time.
      Function<LoggedCase, CaseRecord> filing =
          logged -> file(logged, stored == 0 ? null : id.uri(), writer);
      Iterable<CaseRecord> filed = () -> Iterators.map(cases, filing);
      if (known == null) {
        workflow = DirectlyFollowsMiner.discover(id, filed, maker.endsWith(), watchdog);
        requireSteps();
        store.save(workflow);
        finish(writer, id);
      } else if (discovered) {
        filed.forEach(record -> watchdog.check());
        requireSteps();
        finish(writer, id);
        workflow = rediscover(id);
      } else {
        workflow = store.lock(id.uri());
        replay(workflow, filed);
        requireSteps();
        finish(writer, id);
      }
    }
    report(workflow, stored);
    if (discovered) {
      census.warnOfOverlaps(id.label(), findings);
    }
    return new ImportReport(id.label(), format, counts, findings.warnings());
  }

  /** The workflow is null if it has no records to merge with. */
  private CaseRecord file(
      LoggedCase logged, @Nullable String workflow, LogStore.CaseWriter writer) {
    StoredCase old = workflow == null ? null : logs.storedCase(workflow, logged.name).orElse(null);
    Optional<StoredCase> changed = merger.merge(logged, old);
    changed.ifPresent(writer::add);
    CaseRecord record = changed.orElseGet(() -> Objects.requireNonNull(old)).record();
    census.add(record);
    return record;
  }

  private void requireSteps() {
    if (census.steps() == 0 && !partial) {
      throw findings.error("No step is left of the log's events.");
    }
  }

  private void finish(LogStore.CaseWriter writer, WorkflowName id) {
    long batches = merger.changedAny() ? writer.finish(id.uri()) : 0;
    if (batches > 0) {
      counts.put("batches", batches);
    }
  }

  private void replay(Workflow workflow, Iterable<CaseRecord> records) {
    Conformance conformance =
        Conformance.of(
            CallActivityExpansion.inline(workflow, store, limits, findings::warn),
            records,
            watchdog);
    counts.put("fits", conformance.fits());
    counts.put("misfits", conformance.misfits());
    conformance.explanations().forEach(findings::warn);
  }

  /** Null if that is left until the workflow is needed. */
  private @Nullable Workflow rediscover(WorkflowName id) {
    boolean outdated = logs.isOutdated(id.uri());
    boolean mayWait =
        partial
            && !options.flag("refresh")
            && logs.recordCount(id.uri()) > MOST_REDISCOVERED_AT_ONCE;
    if (!merger.changedAny() && (mayWait || !outdated)) {
      return mayWait ? null : store.lock(id.uri());
    } else if (!outdated && DirectlyFollowsMiner.wasEdited(store.lock(id.uri()))) {
      findings.warn("The workflow was discovered anew, which undid the changes made to it.");
    }
    if (mayWait && logs.markOutdated(id.uri(), maker.endsWith())) {
      return null;
    }
    Workflow workflow =
        merger.changedAny()
            ? DirectlyFollowsMiner.discover(
                id, logs.eachRecord(id.uri()), maker.endsWith(), watchdog)
            : store.lock(id.uri());
    store.save(workflow);
    return workflow;
  }

  private void report(@Nullable Workflow workflow, long storedBefore) {
    maker.explain();
    census.report(counts, findings);
    merger.report(storedBefore, counts);
    Map.of("skipped", findings.skipped(), "duplicates", maker.duplicates())
        .forEach((name, count) -> counts.compute(name, (key, none) -> count > 0 ? count : null));
    if (workflow != null && workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS) {
      counts.put("states", (long) workflow.states().size());
      counts.put("transitions", (long) workflow.transitions().size());
      if (!partial
          && Long.valueOf(0).equals(workflow.attributes().get(DirectlyFollowsMiner.CASES))) {
        findings.warn(
            "Every case is open, so the workflow has no way to its end yet (option endsWith).");
      }
    }
    if (workflow != null && !partial) {
      checkEndings(workflow);
    }
  }

  /** A log of running cases need not show an end yet, if the workflow has it. */
  private void checkEndings(Workflow workflow) {
    Set<String> known = log.activities();
    workflow.states().forEach(state -> known.add(state.label()));
    for (String name : new TreeSet<>(maker.endsWith())) {
      if (known.stream().noneMatch(new Wildcard(name)::matches)) {
        findings.warn(
            "The option endsWith names %s, which neither the log nor the workflow has.%s"
                .formatted(Cells.shown(name), Suggestions.nearest(name, known)));
      }
    }
  }

  private @Nullable WorkflowName find(String name) {
    List<WorkflowName> all = store.workflows();
    if (all.stream().anyMatch(id -> id.label().equals(name))) {
      return ElementNames.workflow(all, Ref.name(name));
    }
    Set<String> spellings = Set.of(name.replaceAll("^<|>$", ""), DirectlyFollowsMiner.uri(name));
    return all.stream().filter(id -> spellings.contains(id.uri())).findFirst().orElse(null);
  }
}
