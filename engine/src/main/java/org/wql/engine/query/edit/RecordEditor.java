package org.wql.engine.query.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.FactResolver;
import org.wql.engine.catalog.Store;
import org.wql.engine.catalog.WorkflowLocator;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.RecordEdit;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.Result;

/** Creates, changes and deletes records. */
public final class RecordEditor {
  private final Store store;
  private final Execution execution;

  public RecordEditor(Store store, Execution execution) {
    this.execution = execution;
    this.store = store;
  }

  public Result apply(RecordEdit edit) {
    Workflow workflow = store.lock(new WorkflowLocator(store).workflowOf(edit.record()));
    Ref name = edit.record().name();
    if (edit instanceof RecordEdit.CreateRecord create) {
      requireFree(workflow, name);
      return add(
          workflow,
          new CaseRecord(name.text(), List.of(), Trace.NONE),
          create.facts(),
          create.steps());
    }
    CaseRecord record = store.record(workflow, name);
    if (edit instanceof RecordEdit.Alter alter) {
      return add(workflow, record, alter.facts(), alter.steps());
    } else if (edit instanceof RecordEdit.DeleteRecord) {
      store.deleteRecord(workflow.uri(), record.name());
      return report(workflow, record, record.settings().size()).result();
    }
    Removal removal = removal(edit, ElementNames.of(workflow), record);
    List<Setting> kept = record.settings().stream().filter(removal.test().negate()).toList();
    if (kept.size() == record.settings().size()) {
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          name.place(),
          "Record %s has no %s".formatted(name.shown(), removal.missing()));
    }
    save(workflow, record, kept);
    return report(workflow, record, record.settings().size() - kept.size()).result();
  }

  private void requireFree(Workflow workflow, Ref name) {
    if (name.text().isEmpty()) {
      throw new WqlException(ErrorCode.VALUE, name.place(), "A record's name may not be empty.");
    }
    if (store.record(workflow.uri(), name.text()).isPresent()) {
      throw new WqlException(
          ErrorCode.DUPLICATE_NAME,
          name.place(),
          "Workflow \"%s\" already has a record %s. ALTER RECORD changes it."
              .formatted(workflow.label(), name.shown()));
    }
  }

  private Result add(
      Workflow workflow, CaseRecord record, List<Fact> facts, List<RecordEdit.Done> steps) {
    List<Setting> added = FactResolver.resolve(workflow, facts);
    for (Setting setting : added) {
      if (setting instanceof Setting.LoadSetting load) {
        throw new WqlException(
            ErrorCode.VALUE,
            load.place(),
            "Resources and arrivals belong to a workflow, not to a record. Use ALTER WORKFLOW.");
      }
    }
    List<String> warnings = new ArrayList<>();
    CaseRecord changed =
        new CaseRecord(record.name(), FactOverlay.apply(record.settings(), added), record.trace());
    if (!steps.isEmpty()) {
      Workflow filled =
          CallActivityExpansion.inline(workflow, store, execution.limits(), warnings::add);
      changed =
          new CaseProgress(filled, execution.watchdog(), warnings::add).append(changed, steps);
    }
    store.saveRecords(workflow.uri(), List.of(changed));
    return report(workflow, record, added.size() + steps.size()).result(warnings);
  }

  private void save(Workflow workflow, CaseRecord record, List<Setting> settings) {
    store.saveRecords(
        workflow.uri(), List.of(new CaseRecord(record.name(), settings, record.trace())));
  }

  /** Which settings go, and how a message ends if there are none. */
  private record Removal(Predicate<Setting> test, String missing) {}

  private static Removal removal(RecordEdit edit, ElementNames names, CaseRecord record) {
    if (edit instanceof RecordEdit.DeleteVariable delete) {
      Ref name = delete.variable();
      return removal(
          Stream.of(FactOverlay.variableKey(name.text())),
          "variable %s.%s"
              .formatted(
                  name.shown(), Suggestions.nearest(name.text(), record.variables().keySet())));
    } else if (edit instanceof RecordEdit.DeleteRecordValue delete) {
      return removal(
          names.elements(delete.subject()).stream()
              .map(element -> FactOverlay.valueKey(element.uri(), delete.measure())),
          delete.measure().name() + " of " + SubjectText.shown(delete.subject()) + ".");
    } else if (edit instanceof RecordEdit.DeleteRecordProbability delete) {
      return removal(
          names.transitions(delete.subject()).stream()
              .map(transition -> FactOverlay.probabilityKey(transition.uri())),
          "probability of " + SubjectText.shown(delete.subject()) + ".");
    }
    Ref state = ((RecordEdit.DeleteDecisions) edit).state();
    List<String> sources = names.states(state).stream().map(State::uri).toList();
    return new Removal(
        setting -> setting instanceof Setting.DecisionSetting way && sources.contains(way.source()),
        "decisions of " + state.shown() + ".");
  }

  private static Removal removal(Stream<Object> keys, String missing) {
    Set<Object> removed = keys.collect(Collectors.toSet());
    return new Removal(setting -> removed.contains(FactOverlay.key(setting)), missing);
  }

  private static EditReport report(Workflow workflow, CaseRecord record, int facts) {
    return new EditReport()
        .with("workflow", workflow.label())
        .with("record", record.name())
        .with("facts", facts);
  }
}
