package org.wql.engine.discovery;

import org.wql.engine.model.Workflow;

/**
 * A workflow with its probabilities and costs, and the way of each case through it.
 *
 * @param classable whether the walks are whole runs of a state machine, as case classes need
 */
record WalkedStructure(Workflow workflow, CaseWalks walks, boolean classable) {}
