package org.wql.engine.plan;

import org.jspecify.annotations.Nullable;

/** {@code SHOW WORKLIST}. Without a role, it lists the steps of all roles. */
public record Worklist(Ref workflow, @Nullable Ref role) implements Statement {}
