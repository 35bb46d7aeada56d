package org.wql.importer.log;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Repository;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;

/** Keeps logs in any store, which then knows a case by its steps alone. */
class PlainLogStore implements LogStore {
  private final Store store;

  PlainLogStore(Store store) {
    this.store = store;
  }

  @Override
  public boolean lockAsDirectlyFollows(String workflow) {
    return store.lock(workflow).semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS;
  }

  @Override
  public long recordCount(String workflow) {
    return Repository.of(store).recordCount(workflow);
  }

  @Override
  public Optional<StoredCase> storedCase(String workflow, String name) {
    return store.record(workflow, name).map(record -> new StoredCase(record, new byte[0]));
  }

  @Override
  public Iterable<CaseRecord> eachRecord(String workflow) {
    return store.records(workflow);
  }

  @Override
  public CaseWriter writer(@Nullable String workflow, int batchSize) {
    List<CaseRecord> records = new ArrayList<>();
    return new CaseWriter() {
      @Override
      public void add(StoredCase changed) {
        records.add(changed.record());
      }

      @Override
      public long finish(String owner) {
        store.saveRecords(owner, records);
        return 0;
      }
    };
  }

  @Override
  public boolean isOutdated(String workflow) {
    return false;
  }

  @Override
  public boolean markOutdated(String workflow, Set<String> endsWith) {
    return false;
  }
}
