package org.wql.engine.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.model.LoadChange;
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

  /**
   * A fact about resources or arrivals.
   *
   * @param step the states that it is about, if any
   * @param streamFacts those of the stream that it defines
   * @param otherReading the same words as variables and named transitions, which they mean if all
   *     of those exist; empty if they cannot be read so
   */
  record LoadFact(
      LoadChange change,
      @Nullable Subject step,
      List<Fact> streamFacts,
      List<Fact> otherReading,
      SourcePosition place)
      implements Fact {}

  record DecisionFact(Subject subject, Visits visits, SourcePosition place) implements Fact {}

  record ProbabilityFact(Subject subject, double probability, SourcePosition place)
      implements Fact {}
}
