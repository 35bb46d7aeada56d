package org.wql.engine.model;

/** A fact whose names were resolved to URIs. Records hold these, and a WHERE block becomes them. */
public sealed interface Setting {

  /** A variable, whose value is a Double, a String or a Boolean. */
  record Variable(String name, Object value) implements Setting {}

  /** The time or a cost of a state or transition. */
  record Amount(String element, Measure measure, Value value) implements Setting {}

  /** A factor on what the lower sources give. */
  record Scale(String element, Measure measure, double factor) implements Setting {}

  /** After the given visits of one state, the run goes to another. */
  record Decision(String source, String target, Visits visits) implements Setting {}

  record Probability(String transition, double probability) implements Setting {}
}
