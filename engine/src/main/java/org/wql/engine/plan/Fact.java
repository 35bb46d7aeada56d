package org.wql.engine.plan;

import org.wql.engine.base.SourcePosition;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.Visits;

/** One entry of a WHERE block, a scenario or a record. */
public sealed interface Fact {
  SourcePosition place();

  /** A variable, whose value is a Double, a String or a Boolean. */
  record VariableFact(String name, Object value, SourcePosition place) implements Fact {}

  record AmountFact(Measure measure, Subject subject, Value value, SourcePosition place)
      implements Fact {}

  record ScaleFact(Measure measure, Subject subject, double factor, SourcePosition place)
      implements Fact {}

  record DecisionFact(Subject subject, Visits visits, SourcePosition place) implements Fact {}

  record ProbabilityFact(Subject subject, double probability, SourcePosition place)
      implements Fact {}
}
