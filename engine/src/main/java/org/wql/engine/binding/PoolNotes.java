package org.wql.engine.binding;

import java.util.List;
import java.util.Optional;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Workflow;

/** What a discovered workflow remembers about how far its pools can be trusted. */
public final class PoolNotes {
  /** The pools that were reproduced, and so hold waiting that no delay does. */
  public static final String QUEUEING = "queueingResources";

  /** The pools whose waits are kept as delays. */
  public static final String OBSERVED = "observedResources";

  /** The reproduced pools that explain less than half of the waiting before their steps. */
  public static final String PARTIAL = "partlyQueueingResources";

  private PoolNotes() {}

  /** Whether an estimate of one case alone leaves out waiting that the log has. */
  public static boolean holdWaiting(Workflow workflow) {
    return !ProcessTypeAttributes.list(workflow.attributes(), QUEUEING).isEmpty();
  }

  /** Whether its delays hold all waiting, so that its pools add none. */
  public static boolean areAllObserved(Workflow workflow) {
    List<String> observed = ProcessTypeAttributes.list(workflow.attributes(), OBSERVED);
    return workflow.load().resources().stream().map(Resource::name).allMatch(observed::contains);
  }

  /** The warning for a question about the size or the load of a pool, if it needs one. */
  public static Optional<String> staffingWarning(Workflow workflow, String pool) {
    if (ProcessTypeAttributes.list(workflow.attributes(), OBSERVED).contains(pool)) {
      return Optional.of(
          ("DISCOVER could not reproduce the resource \"%s\". Its waits are the log's, kept as delays, and its"
                  + " size is one that never queues, so this answer does not show what its staffing does.")
              .formatted(pool));
    }
    return Optional.of(pool)
        .filter(ProcessTypeAttributes.list(workflow.attributes(), PARTIAL)::contains)
        .map(
            ("In the log, the queue and shifts of \"%s\" explain less than half of the waiting for its steps."
                    + " The rest is kept as delays, which staffing does not change.")
                ::formatted);
  }
}
