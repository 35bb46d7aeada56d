package org.wql.engine.analysis;

import java.util.function.Consumer;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.Rediscovery;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.records.LogSnapshot;

/** Finds the workflow that an estimate runs, and resolves the question's names in it. */
public final class RequestResolver {
  private RequestResolver() {}

  /** Fills in the call activities first, so that a question can name the steps inside them. */
  public static Request resolve(Execution today, Question question, Consumer<String> warnings) {
    Execution execution = LogSnapshot.forRecords(today, question);
    Catalog catalog = execution.catalog();
    Workflow stored =
        Rediscovery.asOf(catalog.workflow(question.workflow()), question, execution, warnings);
    Workflow filled = CallActivityExpansion.inline(stored, catalog, execution.limits(), warnings);
    return Request.of(
        execution,
        question,
        filled.hasGateways() ? DiagramModel.withIndependentFlows(filled) : filled,
        warnings);
  }
}
