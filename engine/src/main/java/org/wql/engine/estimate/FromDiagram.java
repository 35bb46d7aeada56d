package org.wql.engine.estimate;

import org.wql.engine.rules.Inputs;
import org.wql.engine.rules.Model;
import org.wql.engine.rules.Request;

/** What runs for a workflow with gateways. */
final class FromDiagram {
  private FromDiagram() {}

  static Model process(Request request, Inputs inputs) {
    return request.plainProblem(inputs);
  }
}
