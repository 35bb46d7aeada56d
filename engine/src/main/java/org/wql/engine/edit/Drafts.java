package org.wql.engine.edit;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.wql.engine.catalog.Store;

/** The workflows that one statement changes. Each is locked when it is first opened. */
final class Drafts {
  private final Store store;
  private final Map<String, Draft> open = new LinkedHashMap<>();

  Drafts(Store store) {
    this.store = store;
  }

  Draft of(String workflow) {
    return open.computeIfAbsent(workflow, uri -> new Draft(store.lock(uri)));
  }

  Collection<Draft> all() {
    return open.values();
  }

  /** Builds them all first, so that none is stored if one is faulty. */
  void save() {
    open.values().stream().map(Draft::workflow).toList().forEach(store::save);
  }
}
