package org.wql.engine.cases;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Trace;

/**
 * The part of one case that a question is about.
 *
 * @param first the position of its first visit in the case's {@link Walk}
 * @param end the position after its last; at most the number of visits
 */
record Span(CaseRecord record, long micros, Map<String, Double> costs, int first, int end) {
  static Span whole(CaseRecord record) {
    Trace trace = record.trace();
    return new Span(
        record, trace.end() - trace.start(), costsOf(trace.steps()), 0, Integer.MAX_VALUE);
  }

  static Map<String, Double> costsOf(List<Trace.Step> steps) {
    Map<String, Double> costs = new HashMap<>(2);
    for (Trace.Step step : steps) {
      if (!step.costs().isEmpty()) {
        step.costs().forEach((name, amount) -> costs.merge(name, amount, Double::sum));
      }
    }
    return costs;
  }

  double amount(Measure measure) {
    return measure.isTime() ? Pace.seconds(micros) : costs.getOrDefault(measure.name(), 0.0);
  }

  List<Walk.Visit> of(Walk walk) {
    return walk.visits().subList(first, Math.min(end, walk.visits().size()));
  }
}
