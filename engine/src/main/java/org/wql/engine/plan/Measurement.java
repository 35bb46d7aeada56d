package org.wql.engine.plan;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code MEASURE}.
 *
 * @param groupByVariable gives a row per value, which a column of the variable's name shows
 * @param perRecord gives a row per case
 */
public record Measurement(
    Selection selection, Question question, @Nullable String groupByVariable, boolean perRecord)
    implements Statement {
  @Override
  public Map<String, Object> options() {
    return question.options();
  }
}
