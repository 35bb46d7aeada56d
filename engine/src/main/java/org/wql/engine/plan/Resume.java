package org.wql.engine.plan;

import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.SourcePosition;

/**
 * {@code RESUME}: the question is about what remains of running cases.
 *
 * @param record null for every open case
 * @param filter chooses among the open cases
 * @param after the seconds already spent in the current step or wait
 */
public record Resume(
    @Nullable Ref record, @Nullable Guard filter, double after, SourcePosition place) {}
