package org.wql.engine.catalog;

import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;

/** Changes what is stored, in the caller's transaction. */
public interface Store extends Catalog {
  /** Waits for other writers of this workflow and its records, and returns it as they left it. */
  Workflow lock(String uri);

  /** Creates the workflow, or writes what differs from the stored one. Records stay. */
  void save(Workflow workflow);

  /** Deletes a workflow with its states, transitions and records. */
  void delete(String workflow);

  /** Creates records, or replaces those of the same names. */
  void saveRecords(String workflow, Iterable<CaseRecord> records);

  void deleteRecord(String workflow, String name);
}
