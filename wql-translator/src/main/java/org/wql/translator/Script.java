package org.wql.translator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.plan.Statement;

/**
 * A translated script.
 *
 * @param context the CONTEXT that holds at its end
 */
public record Script(List<Statement> statements, @Nullable String context) {}
