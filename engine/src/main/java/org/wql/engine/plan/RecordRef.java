package org.wql.engine.plan;

import org.jspecify.annotations.Nullable;

/** A record. Without a workflow, its name must be unique among all workflows. */
public record RecordRef(Ref name, @Nullable Ref workflow) {}
