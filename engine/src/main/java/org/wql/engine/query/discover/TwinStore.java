package org.wql.engine.query.discover;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;

/** Stores what DISCOVER made, in place of nothing but what it made before. */
final class TwinStore {
  private static final String URIS = "urn:wql:discovered:";

  /** A hash of the workflow as it was discovered, by which later edits show. */
  private static final String FINGERPRINT = "discoveredFingerprint";

  private final Store store;
  private final WorkflowName id;
  private final @Nullable Workflow replaced;

  TwinStore(Store store, Ref target) {
    this.store = store;
    if (target.text().isEmpty()) {
      throw new WqlException(ErrorCode.VALUE, target.place(), "A name or URI may not be empty.");
    }
    WorkflowName fresh =
        new WorkflowName(
            target.kind() == Ref.RefKind.URI ? target.text() : URIS + Uris.encoded(target.text()),
            target.kind() == Ref.RefKind.NAME ? target.text() : null);
    Workflow old = null;
    for (WorkflowName other : store.workflows()) {
      if (other.uri().equals(fresh.uri())
          || (target.kind() != Ref.RefKind.URI && other.label().equals(fresh.label()))) {
        old = store.lock(other.uri());
        if (!old.attributes().containsKey(Workflow.DISCOVERED_FROM)) {
          throw new WqlException(
              ErrorCode.DUPLICATE_NAME,
              target.place(),
              "The workflow \"%s\" already exists, as <%s>. DISCOVER replaces only a workflow that it made."
                  .formatted(other.label(), other.uri()));
        }
      }
    }
    replaced = old;
    id = old == null ? fresh : old.id();
  }

  WorkflowName id() {
    return id;
  }

  void save(Workflow workflow, Consumer<String> warnings) {
    if (replaced != null && !fingerprint(replaced).equals(replaced.attributes().get(FINGERPRINT))) {
      warnings.accept("The workflow was discovered anew, which undid the changes made to it.");
    }
    Map<String, Object> attributes = new HashMap<>(workflow.attributes());
    attributes.put(FINGERPRINT, fingerprint(workflow));
    store.save(workflow.withAttributes(attributes));
  }

  /** It must be the same in every process, so it takes no enum's hash. */
  private static String fingerprint(Workflow workflow) {
    List<Integer> hashes = new ArrayList<>(List.of(workflow.load().hashCode()));
    for (State state : workflow.states()) {
      hashes.add(
          Objects.hash(
              state.uri(), state.name(), state.type().label(), state.parent(), state.values()));
    }
    for (Transition way : workflow.transitions()) {
      hashes.add(
          Objects.hash(
              way.name(),
              way.source(),
              way.target(),
              way.probability(),
              way.guard(),
              way.values()));
    }
    return Integer.toHexString(hashes.hashCode());
  }
}
