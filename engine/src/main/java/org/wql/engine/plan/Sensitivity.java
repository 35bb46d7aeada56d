package org.wql.engine.plan;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code SENSITIVITY}.
 *
 * @param result a number about the whole run, such as {@code time} or a percentile
 * @param by how far each input moves, as a fraction of it
 */
public record Sensitivity(Expression result, Question question, double by, @Nullable Long limit)
    implements Statement {
  @Override
  public Map<String, Object> options() {
    return question.options();
  }
}
