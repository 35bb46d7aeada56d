package org.wql.procedures.graph;

import java.util.Map;
import org.wql.engine.model.Workflow;

/**
 * A workflow, and the element ids of what it is stored as. The maps are keyed by URI.
 *
 * @param entities the node of each state and the relationship of each transition
 * @param containments the CONTAINS relationship that leads to each state
 */
record StoredWorkflow(
    Workflow workflow,
    String node,
    Map<String, String> entities,
    Map<String, String> containments) {}
