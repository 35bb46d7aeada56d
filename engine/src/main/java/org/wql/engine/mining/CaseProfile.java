package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;

/**
 * All that a record's own facts change about a run. Variables count only by what the workflow makes
 * of them, so patients of different ages on one side of a guard share a model.
 */
public record CaseProfile(List<Setting> settings, List<@Nullable Object> readings) {

  /** The variables are the query's, with the record's among them. */
  public static CaseProfile of(
      CaseRecord record, Map<String, Object> variables, List<Guard> expressions) {
    List<@Nullable Object> readings = new ArrayList<>();
    expressions.forEach(expression -> read(expression, variables, readings));
    return new CaseProfile(
        record.settings().stream()
            .filter(setting -> !(setting instanceof Setting.VariableSetting))
            .toList(),
        readings);
  }

  private static void read(
      Guard expression, Map<String, Object> variables, List<@Nullable Object> readings) {
    if (expression.countsVisits()) {
      expression.parts().forEach(part -> read(part, variables, readings));
    } else {
      readings.add(GuardEvaluation.atVisit(variables, 1).value(expression));
    }
  }
}
