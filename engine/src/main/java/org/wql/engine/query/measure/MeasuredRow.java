package org.wql.engine.query.measure;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.records.Observation;

/**
 * One row of MEASURE before its columns are worked out.
 *
 * @param keys the values of the plan's keys, in their order
 * @param onlyCase the case that the row is about, where each has rows of its own
 */
record MeasuredRow(List<@Nullable Object> keys, RowTally tally, @Nullable Observation onlyCase) {}
