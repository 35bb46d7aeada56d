package org.wql.engine.plan;

import java.util.List;

/** {@code ESTIMATE}. Scenarios are empty without COMPARE. */
public record Estimate(Selection selection, Question question, List<Scenario> scenarios)
    implements Statement {
  public Estimate {
    scenarios = List.copyOf(scenarios);
  }

  /** One alternative under COMPARE. */
  public record Scenario(String name, List<Fact> facts) {
    public Scenario {
      facts = List.copyOf(facts);
    }
  }
}
