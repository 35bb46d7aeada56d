package org.wql.engine.query.edit;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.wql.engine.catalog.Store;

/** The workflows that one statement changes. Each is locked when it is first opened. */
final class WorkflowDrafts {
  private final Store store;
  private final Map<String, WorkflowDraft> open = new LinkedHashMap<>();

  WorkflowDrafts(Store store) {
    this.store = store;
  }

  WorkflowDraft of(String workflow) {
    return open.computeIfAbsent(workflow, uri -> new WorkflowDraft(store.lock(uri)));
  }

  Collection<WorkflowDraft> all() {
    return open.values();
  }

  /** Builds them all first, so that none is stored if one is faulty. */
  void save() {
    open.values().stream().map(WorkflowDraft::workflow).toList().forEach(store::save);
  }
}
