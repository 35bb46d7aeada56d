package org.wql.engine.plan;

import java.util.List;
import java.util.Map;

/** {@code ESTIMATE}. Scenarios are empty without COMPARE. */
public record Estimate(Selection selection, Question question, List<NamedScenario> scenarios)
    implements Statement {
  public Estimate {
    scenarios = List.copyOf(scenarios);
  }

  @Override
  public Map<String, Object> options() {
    return question.options();
  }

  /** One alternative under COMPARE. */
  public record NamedScenario(String name, List<Fact> facts) {
    public NamedScenario {
      facts = List.copyOf(facts);
    }
  }
}
