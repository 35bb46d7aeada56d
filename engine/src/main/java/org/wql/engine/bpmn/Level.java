package org.wql.engine.bpmn;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;

/**
 * One instance of a process or sub-process while its net is built.
 *
 * @param halt the node that terminates it
 * @param entries where each of its states is entered, by URI
 * @param catchers the events that catch what is thrown inside it, the nearest first
 */
record Level(@Nullable Level outer, Node halt, Map<String, Node> entries, List<Catcher> catchers) {
  /**
   * An event that waits beside an activity or a process.
   *
   * @param target where the token goes when it happens
   * @param attachment null for the start of an event sub-process
   */
  record Catcher(State event, Node target, @Nullable Transition attachment) {
    Way wayFrom(Node source) {
      Way way = source.wayTo(target);
      way.stored = attachment;
      way.spawns = !Notation.interrupts(event);
      return way;
    }
  }

  /** The entry of a state of this level or of one around it. */
  @Nullable Node entry(String state) {
    Node entry = entries.get(state);
    return entry != null || outer == null ? entry : outer.entry(state);
  }

  Level outermost() {
    return outer == null ? this : outer.outermost();
  }

  Level catching(List<Catcher> others) {
    return new Level(outer, halt, entries, others);
  }

  /** The nearest event for this throw. On one level, the one that names its code wins. */
  Optional<Catcher> catcherOf(State thrower) {
    return Catching.best(thrower, catchers, Catcher::event)
        .or(() -> outer == null ? Optional.empty() : outer.catcherOf(thrower));
  }
}
