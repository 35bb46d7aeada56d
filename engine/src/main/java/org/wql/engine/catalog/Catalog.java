package org.wql.engine.catalog;

import java.util.List;
import java.util.Optional;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;

/** Reads what is stored, as the caller's transaction sees it. */
public interface Catalog {
  List<WorkflowName> workflows();

  /** The workflow with this URI, which {@link #workflows} listed. */
  Workflow workflow(String uri);

  /** A workflow's records, ordered by name. */
  List<CaseRecord> records(String workflow);

  Optional<CaseRecord> record(String workflow, String name);

  default Workflow workflow(Ref ref) {
    return workflow(ElementNames.workflow(workflows(), ref).uri());
  }

  default CaseRecord record(Workflow workflow, Ref ref) {
    return record(workflow.uri(), ref.text())
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.UNKNOWN_NAME,
                    ref.place(),
                    "Workflow \"%s\" has no record %s.%s"
                        .formatted(
                            workflow.label(),
                            ref.shown(),
                            Suggestions.nearest(
                                ref.text(),
                                records(workflow.uri()).stream().map(CaseRecord::name).toList()))));
  }
}
