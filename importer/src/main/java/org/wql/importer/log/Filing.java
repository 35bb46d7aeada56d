package org.wql.importer.log;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.Wildcard;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.catalog.Store;
import org.wql.engine.mining.DirectlyFollowsMiner;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.engine.replay.Conformance;
import org.wql.importer.ImportRequest;

/** Stores a log's records with their workflow, which is discovered unless somebody drew it. */
final class Filing {
  private final Store store;
  private final Limits limits;
  private final Set<String> endsWith;
  private final Findings findings;
  private final Watchdog watchdog;

  Filing(ImportRequest request, Set<String> endsWith, Findings findings) {
    limits = request.limits();
    this.endsWith = endsWith;
    store = request.store();
    this.findings = findings;
    watchdog = request.watchdog();
  }

  /** Adds to the counts, and returns the workflow's name. */
  String file(String name, List<CaseRecord> records, Map<String, Long> counts) {
    count(records, counts);
    WorkflowName id = find(name);
    Map<String, CaseRecord> all = new TreeMap<>();
    Workflow workflow = id == null ? null : store.lock(id.uri());
    if (workflow != null) {
      store.records(workflow.uri()).forEach(record -> all.put(record.name(), record));
    }
    List<CaseRecord> changed = merge(records, all, counts);
    if (workflow == null || workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS) {
      workflow = discover(workflow, name, !changed.isEmpty(), all.values());
      counts.put("states", (long) workflow.states().size());
      counts.put("transitions", (long) workflow.transitions().size());
    } else {
      Conformance conformance =
          Conformance.of(
              CallActivityExpansion.inline(workflow, store, limits, findings::warn),
              records,
              watchdog);
      counts.put("fits", conformance.fits());
      counts.put("misfits", conformance.misfits());
      conformance.explanations().forEach(findings::warn);
    }
    checkEndings(workflow, records);
    if (!changed.isEmpty()) {
      store.saveRecords(workflow.uri(), changed);
    }
    return workflow.label();
  }

  /** A log of running cases need not show an end yet, if the workflow has it. */
  private void checkEndings(Workflow workflow, List<CaseRecord> records) {
    if (endsWith.isEmpty()) {
      return;
    }
    Set<String> known = new HashSet<>();
    workflow.states().forEach(state -> known.add(state.label()));
    records.forEach(record -> record.trace().steps().forEach(step -> known.add(step.activity())));
    for (String name : new TreeSet<>(endsWith)) {
      if (known.stream().noneMatch(new Wildcard(name)::matches)) {
        findings.warn(
            "The option endsWith names %s, which neither the log nor the workflow has.%s"
                .formatted(Cells.shown(name), Suggestions.nearest(name, known)));
      }
    }
  }

  private void count(List<CaseRecord> records, Map<String, Long> counts) {
    counts.put("records", (long) records.size());
    counts.put("steps", records.stream().mapToLong(record -> record.trace().steps().size()).sum());
    long open = records.stream().filter(record -> record.trace().open()).count();
    if (open > 0) {
      counts.put("open", open);
    }
    List<String> empty =
        records.stream()
            .filter(record -> record.trace().equals(Trace.NONE))
            .map(CaseRecord::name)
            .toList();
    if (counts.getOrDefault("steps", 0L) == 0) {
      throw findings.error("No step is left of the log's events.");
    } else if (!empty.isEmpty()) {
      findings.warn(
          "These cases have no events, and count in no figure: " + Cells.shown(empty) + ".");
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

  /** Puts the log's records among the stored ones, and returns those that are new or differ. */
  private List<CaseRecord> merge(
      List<CaseRecord> records, Map<String, CaseRecord> all, Map<String, Long> counts) {
    int stored = all.size();
    List<CaseRecord> changed = new ArrayList<>();
    List<String> shortened = new ArrayList<>();
    long updated = 0;
    long closed = 0;
    for (CaseRecord logged : records) {
      CaseRecord old = all.get(logged.name());
      CaseRecord merged = old == null ? logged : updated(old, logged);
      if (old == null || !sameContent(old, merged)) {
        changed.add(merged);
        all.put(merged.name(), merged);
        updated += old == null ? 0 : 1;
        closed += old != null && old.trace().open() && !merged.trace().open() ? 1 : 0;
        if (old != null && old.trace().steps().size() > merged.trace().steps().size()) {
          shortened.add(old.name());
        }
      }
    }
    if (stored > 0) {
      counts.put("added", changed.size() - updated);
      counts.put("updated", updated);
    }
    if (all.size() > records.size()) {
      findings.warn(
          "The workflow keeps its records that are not in this log: %d."
              .formatted(all.size() - records.size()));
    }
    if (closed > 0 && endsWith.isEmpty()) {
      findings.warn(
          "Without the option endsWith every case is finished, also the %d that were open."
              .formatted(closed));
    }
    if (!shortened.isEmpty()) {
      findings.warn(
          "These cases now have fewer steps than before: " + Cells.shown(shortened) + ".");
    }
    return changed;
  }

  /** The log's steps and variables, and whatever else was stated about the case. */
  private static CaseRecord updated(CaseRecord old, CaseRecord logged) {
    Set<String> replaced = logged.variables().keySet();
    List<Setting> settings = new ArrayList<>(logged.settings());
    old.settings().stream()
        .filter(
            s ->
                !(s instanceof Setting.VariableSetting variable
                    && replaced.contains(variable.name())))
        .forEach(settings::add);
    return new CaseRecord(logged.name(), settings, logged.trace());
  }

  private static boolean sameContent(CaseRecord first, CaseRecord second) {
    return first.trace().equals(second.trace())
        && Set.copyOf(first.settings()).equals(Set.copyOf(second.settings()));
  }

  private Workflow discover(
      @Nullable Workflow old, String name, boolean changed, Collection<CaseRecord> records) {
    if (old != null && !changed) {
      return old;
    }
    WorkflowName id =
        old != null ? old.id() : new WorkflowName(DirectlyFollowsMiner.uri(name), name);
    if (old != null && DirectlyFollowsMiner.wasEdited(old)) {
      findings.warn("The workflow was discovered anew, which undid the changes made to it.");
    }
    Workflow workflow = DirectlyFollowsMiner.discover(id, records, endsWith, watchdog);
    if (records.stream()
        .allMatch(record -> record.trace().open() || record.trace().equals(Trace.NONE))) {
      findings.warn(
          "Every case is open, so the workflow has no way to its end yet (option endsWith).");
    }
    store.save(workflow);
    return workflow;
  }
}
