package org.wql.engine.plan;

import java.util.List;
import java.util.Map;

/**
 * {@code MEASURE}.
 *
 * @param keys those of GROUP BY but state, edge and path, which choose the selection's rows. Each
 *     has a value per case or step, or is the column {@code record}
 */
public record Measurement(Selection selection, Question question, List<Expression> keys)
    implements Statement {
  public Measurement {
    keys = List.copyOf(keys);
  }

  /** Whether each case has rows of its own. */
  public boolean perRecord() {
    return keys.contains(Expression.Field.RECORD);
  }

  @Override
  public Map<String, Object> options() {
    return question.options();
  }
}
