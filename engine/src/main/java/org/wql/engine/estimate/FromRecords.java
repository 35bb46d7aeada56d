package org.wql.engine.estimate;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.wql.engine.cases.History;
import org.wql.engine.cases.Learning;
import org.wql.engine.cases.Measurer;
import org.wql.engine.cases.Remarks;
import org.wql.engine.cases.RunningCases;
import org.wql.engine.cases.Standing;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.plan.Expression;
import org.wql.engine.rules.Inputs;
import org.wql.engine.rules.Layer;
import org.wql.engine.rules.Model;
import org.wql.engine.rules.Request;

/** What recorded cases bring to an estimate. */
final class FromRecords {
  private FromRecords() {}

  /** The sources between the workflow and the WHERE block, lowest first. */
  static List<Layer> layers(Request request) {
    return Learning.layers(request);
  }

  /** What runs for a discovered workflow. */
  static Model discovered(Request request, Inputs inputs) {
    return History.problem(request, inputs);
  }

  /** What runs for the rest of one case. The function gives the model of a whole run. */
  static Model remaining(
      Request request, CaseRecord record, Inputs inputs, Function<Inputs, Model> fromStart) {
    Remarks remarks = new Remarks();
    Standing standing =
        new RunningCases(request, fromStart, remarks)
            .locate(List.of(record), each -> inputs)
            .get(0);
    remarks.report(request.warnings());
    return standing.model();
  }

  /** The records' own answers for those of a total's columns that they can answer. */
  static Map<Expression, Double> measured(Request request, List<Expression> columns) {
    return Measurer.answers(request, columns);
  }
}
