package org.wql.translator;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A script cut into statements that can be run one by one.
 *
 * @param context the CONTEXT that holds at its end
 */
public record Split(List<Part> parts, @Nullable String context) {}
