package org.wql.engine.discovery;

import java.util.List;
import org.wql.engine.model.Workflow;

/**
 * A workflow, and how well it gives back the cases that it was built from.
 *
 * @param fitness the share of the cases that replay
 * @param warnings about the log and the structure; the workflow keeps those that bear on answers
 */
public record DiscoveredModel(
    Workflow workflow,
    double fitness,
    TimeSummary simulated,
    TimeSummary measured,
    List<String> warnings) {}
