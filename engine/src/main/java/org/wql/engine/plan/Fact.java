package org.wql.engine.plan;

import org.wql.engine.error.Place;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.Visits;

/** One entry of a WHERE block, a scenario or a record. */
public sealed interface Fact {
  Place place();

  /** A variable, whose value is a Double, a String or a Boolean. */
  record Variable(String name, Object value, Place place) implements Fact {}

  record Amount(Measure measure, Subject subject, Value value, Place place) implements Fact {}

  record Scale(Measure measure, Subject subject, double factor, Place place) implements Fact {}

  record Decision(Subject subject, Visits visits, Place place) implements Fact {}

  record Probability(Subject subject, double probability, Place place) implements Fact {}
}
