package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.GuardParser;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * All that a record's own facts change about a run. Variables count only by what the workflow makes
 * of them, so patients of different ages on one side of a guard share a model.
 */
public record CaseProfile(List<Setting> settings, List<@Nullable Object> readings) {

  /** The guards and instance counts of a workflow. */
  public static List<Guard> expressions(Workflow workflow, GuardParser parser) {
    return Stream.concat(
            workflow.transitions().stream().map(Transition::guard),
            workflow.states().stream().map(state -> state.bpmn().cardinality()))
        .filter(text -> text != null && !text.isEmpty())
        .distinct()
        .flatMap(text -> parser.parse(text).stream())
        .toList();
  }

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
