package org.wql.engine.analysis;

import java.util.List;
import java.util.function.Function;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.LearnedInputs;
import org.wql.engine.mining.SetAbstraction;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.replay.RecordWarnings;
import org.wql.engine.resume.CaseState;
import org.wql.engine.resume.RunningCases;

/** What recorded cases bring to an estimate. */
public final class RecordSource {
  private RecordSource() {}

  /** The sources between the workflow and the WHERE block, lowest first. */
  static List<InputLayer> layers(Request request) {
    return LearnedInputs.layers(request);
  }

  /** What runs for a discovered workflow. */
  static RunnableModel discovered(Request request, Inputs inputs) {
    return SetAbstraction.problem(request, inputs);
  }

  /** What runs for the rest of one case. The function gives the model of a whole run. */
  static RunnableModel remaining(
      Request request,
      CaseRecord record,
      Inputs inputs,
      Function<Inputs, RunnableModel> fromStart) {
    RecordWarnings recordWarnings = new RecordWarnings();
    CaseState caseState =
        new RunningCases(request, fromStart, DiagramSource.remaining(request), recordWarnings)
            .locate(List.of(record), each -> inputs)
            .get(0);
    recordWarnings.report(request.warnings());
    return caseState.model();
  }
}
