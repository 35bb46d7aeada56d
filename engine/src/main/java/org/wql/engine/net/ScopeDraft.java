package org.wql.engine.net;

import java.util.List;
import java.util.Map;
import java.util.Objects;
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
record ScopeDraft(
    @Nullable ScopeDraft outer,
    NetNode halt,
    Map<String, NetNode> entries,
    List<Catcher> catchers) {
  /**
   * An event that waits beside an activity or a process.
   *
   * @param target where the token goes when it happens
   * @param attachment null for the start of an event sub-process
   */
  record Catcher(State event, NetNode target, @Nullable Transition attachment) {
    Arc arcFrom(NetNode source) {
      Arc arc = source.arcTo(target);
      arc.standFor(attachment);
      arc.spawns = !event.bpmn().interrupts();
      return arc;
    }
  }

  /** The entry of a state of this level or of one around it. */
  @Nullable NetNode entry(String state) {
    NetNode entry = entries.get(state);
    return entry != null || outer == null ? entry : outer.entry(state);
  }

  ScopeDraft outermost() {
    return outer == null ? this : outer.outermost();
  }

  ScopeDraft catching(List<Catcher> others) {
    return new ScopeDraft(outer, halt, entries, others);
  }

  /** Where this event waits, on this level or on one around it. */
  Catcher catcher(State event) {
    return catchers.stream()
        .filter(each -> each.event().equals(event))
        .findFirst()
        .orElseGet(() -> Objects.requireNonNull(outer).catcher(event));
  }
}
