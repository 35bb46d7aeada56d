package org.wql.engine.replay;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Trace;

/**
 * The part of one case that a question is about.
 *
 * @param first the position of its first visit in the case's {@link TimedReplay}
 * @param end the position after its last; at most the number of visits
 */
public record CaseSegment(
    CaseRecord record, long micros, Map<String, Double> costs, int first, int end) {
  public static CaseSegment whole(CaseRecord record) {
    Trace trace = record.trace();
    return new CaseSegment(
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

  public double amount(Measure measure) {
    return measure.isTime()
        ? SpanAllocation.seconds(micros)
        : costs.getOrDefault(measure.name(), 0.0);
  }

  public List<TimedReplay.Visit> of(TimedReplay walk) {
    return walk.visits().subList(first, Math.min(end, walk.visits().size()));
  }
}
