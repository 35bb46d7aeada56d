package org.wql.procedures;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.model.Captions;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Explain;
import org.wql.engine.plan.Inspection;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.plan.Statement;
import org.wql.engine.result.Result;

/**
 * Adds {@code captions} to the final info of a statement about a diagram with nameless elements.
 */
final class CaptionInfo {
  private CaptionInfo() {}

  static Result addedTo(Result result, Statement statement, Catalog catalog) {
    Ref subject = subject(statement);
    Map<String, String> captions =
        subject == null ? Map.of() : Captions.of(catalog.workflow(subject));
    if (captions.isEmpty()) {
      return result;
    }
    return new Result(
        result.columns(),
        result.rows(),
        () -> {
          Map<String, Object> info = new LinkedHashMap<>(result.info().get());
          if (!result.rows().hasNext()) {
            info.put("captions", captions);
          }
          return info;
        });
  }

  private static @Nullable Ref subject(Statement statement) {
    if (statement instanceof Estimate estimate) {
      return estimate.question().workflow();
    } else if (statement instanceof LoadQuery query) {
      return query.question().workflow();
    } else if (statement instanceof Explain explain) {
      return subject(explain.estimate());
    } else if (statement instanceof Sensitivity sensitivity) {
      return sensitivity.question().workflow();
    } else if (statement instanceof Measurement measurement) {
      return measurement.question().workflow();
    } else if (statement instanceof Inspection.Describe describe) {
      return describe.workflow();
    }
    return statement instanceof Inspection.Validate validate ? validate.workflow() : null;
  }
}
