package org.wql.engine.model;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The steps that a case took, in order. Instants are microseconds since 1970, UTC.
 *
 * @param start the case's first event, which need not belong to a step
 * @param end its last event
 * @param open whether the case is still running
 * @param zone the time zone of its import; null if it was written by hand or stored in format 1
 */
public record Trace(List<Step> steps, long start, long end, boolean open, @Nullable ZoneId zone) {
  public static final Trace NONE = new Trace(List.of(), 0, 0, false);

  public Trace {
    steps = List.copyOf(steps);
  }

  public Trace(List<Step> steps, long start, long end, boolean open) {
    this(steps, start, end, open, null);
  }

  /** The zone in which its instants have a date, a weekday and an hour. */
  public ZoneId calendarZone() {
    return zone == null ? ZoneOffset.UTC : zone;
  }

  /**
   * Whether it was imported before steps kept their attributes, so that importing its log again
   * would tell more. A case that was written by hand starts at 0, and has no log.
   */
  public boolean predatesStepAttributes() {
    return zone == null && start != 0 && !steps.isEmpty();
  }

  /**
   * One performance of an activity, which is matched to a state by name.
   *
   * @param attributes by the log's own names; each a Double, a Boolean or a String. Steps share
   *     equal maps
   * @param suspended the microseconds between its start and its end in which it lay still
   */
  public record Step(
      String activity,
      long start,
      long end,
      Map<String, Double> costs,
      Map<String, Object> attributes,
      long suspended) {
    /** The attribute that repeats the resource, whatever the log calls it. */
    public static final String RESOURCE = "org:resource";

    /** The attribute that repeats the role or else the group, whatever the log calls it. */
    public static final String ROLE = "org:role";

    public Step {
      costs = Map.copyOf(costs);
      attributes = Map.copyOf(attributes);
    }

    public Step(String activity, long start, long end, Map<String, Double> costs) {
      this(activity, start, end, costs, Map.of(), 0);
    }

    /** Who performed it. */
    public @Nullable String resource() {
      return attributes.get(RESOURCE) instanceof String name ? name : null;
    }

    public @Nullable String role() {
      return attributes.get(ROLE) instanceof String name ? name : null;
    }

    /** The microseconds in which it was worked on. */
    public long work() {
      return end - start - suspended;
    }
  }
}
