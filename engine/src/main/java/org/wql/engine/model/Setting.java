package org.wql.engine.model;

import java.util.List;
import org.wql.engine.base.SourcePosition;

/** A fact whose names were resolved to URIs. Records hold these, and a WHERE block becomes them. */
public sealed interface Setting {

  /** A variable, whose value is a Double, a String or a Boolean. */
  record VariableSetting(String name, Object value) implements Setting {}

  /** The time or a cost of a state or transition. */
  record AmountSetting(String element, Measure measure, Value value) implements Setting {}

  /** A factor on what the lower sources give. */
  record ScaleSetting(String element, Measure measure, double factor) implements Setting {}

  /** After the given visits of one state, the run goes to another. */
  record DecisionSetting(String source, String target, Visits visits) implements Setting {}

  record ProbabilitySetting(String transition, double probability) implements Setting {}

  /**
   * A change to resources or arrivals. No record has one.
   *
   * @param states those that it is about, if any
   * @param place for errors, since the names of resources resolve only once all facts are known
   */
  record LoadSetting(LoadChange change, List<String> states, SourcePosition place)
      implements Setting {
    public LoadSetting {
      states = List.copyOf(states);
    }

    public LoadSetting(LoadChange change, String... states) {
      this(change, List.of(states), SourcePosition.NONE);
    }
  }
}
