package org.wql.importer.log;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.Trace;
import org.wql.importer.Packer;
import org.wql.importer.Unpacker;
import org.wql.importer.ValueDictionary;

/**
 * The events behind a record's steps, as bytes. A later import needs them to complete a step that
 * was only started, and to know an event again. They refer to the steps for all that these hold.
 */
final class PackedEvents {
  private static final List<Phase> PHASES = List.of(Phase.values());
  private static final int PHASE_BITS = 0xF;
  private static final int BEARS_COSTS = 1 << 4;
  private static final int AT_START = 1 << 5;
  private static final int AT_END = 1 << 6;
  private static final int HAS_INSTANCE = 1 << 7;
  private static final int HAS_OWN_VALUES = 1 << 8;

  private PackedEvents() {}

  /** No bytes where each event is a whole step, and has nothing more. */
  static byte[] pack(List<Event> events, Trace trace) {
    Packer out = new Packer();
    ValueDictionary values = new ValueDictionary();
    boolean implied = true;
    for (Event event : events) {
      Trace.Step step = event.step == Event.NO_STEP ? null : trace.steps().get(event.step);
      boolean same = step != null && hasValuesOf(event, step);
      implied &= same && event.phase.completes() && event.bearsCosts && event.instance == null;
      boolean atStart = step != null && event.start == step.start();
      boolean atEnd = step != null && event.end == step.end();
      out.whole(
              PHASES.indexOf(event.phase)
                  | (event.bearsCosts ? BEARS_COSTS : 0)
                  | (atStart ? AT_START : 0)
                  | (atEnd ? AT_END : 0)
                  | (event.instance != null ? HAS_INSTANCE : 0)
                  | (same ? 0 : HAS_OWN_VALUES))
          .whole(event.step);
      if (step == null) {
        values.pack(event.activity, out);
      }
      if (!atStart && !atEnd) {
        out.whole(event.start - trace.start());
      }
      if (event.instance != null) {
        out.text(event.instance);
      }
      if (!same) {
        values.pack((double) event.wording, out);
        values.packEntries(event.attributes, out.whole(event.attributes.size()));
        values.packEntries(event.costs, out.whole(event.costs.size()));
      }
    }
    return implied ? new byte[0] : out.toBytes();
  }

  private static boolean hasValuesOf(Event event, Trace.Step step) {
    return event.wording == 0
        && event.attributes.equals(step.attributes())
        && event.costs.equals(event.bearsCosts ? step.costs() : Map.of());
  }

  static List<Event> unpack(byte[] bytes, Trace trace) {
    List<Event> events = new ArrayList<>();
    ValueDictionary values = new ValueDictionary();
    for (Unpacker in = new Unpacker(bytes); in.hasMore(); ) {
      int flags = (int) in.whole();
      int position = (int) in.whole();
      Phase phase = PHASES.get(flags & PHASE_BITS);
      Event event;
      if (position == Event.NO_STEP) {
        event = bare((String) values.unpack(in), phase, 0);
      } else {
        Trace.Step step = trace.steps().get(position);
        event = of(step, phase, (flags & BEARS_COSTS) != 0);
        event.start = (flags & AT_START) != 0 ? step.start() : step.end();
        event.end = (flags & AT_END) != 0 ? step.end() : step.start();
      }
      if ((flags & (AT_START | AT_END)) == 0) {
        event.start = trace.start() + in.whole();
        event.end = event.start;
      }
      event.instance = (flags & HAS_INSTANCE) != 0 ? in.text() : null;
      if ((flags & HAS_OWN_VALUES) != 0) {
        event.wording = ((Double) values.unpack(in)).intValue();
        event.attributes = entries(in, values, Object.class);
        event.costs = entries(in, values, Double.class);
      }
      events.add(event);
    }
    return events;
  }

  private static <T> Map<String, T> entries(Unpacker in, ValueDictionary values, Class<T> type) {
    Map<String, T> entries = new HashMap<>();
    for (long i = in.whole(); i > 0; i--) {
      entries.put((String) values.unpack(in), type.cast(values.unpack(in)));
    }
    return Map.copyOf(entries);
  }

  /**
   * The events of a record that kept only its steps.
   *
   * @param paired whether a step that lasts had a start and a complete event, or was one row
   */
  static List<Event> implied(Trace trace, boolean paired) {
    List<Event> events = new ArrayList<>();
    for (Trace.Step step : trace.steps()) {
      boolean lasts = step.end() > step.start();
      if (lasts && paired) {
        Event start = of(step, Phase.START, false);
        start.end = step.start();
        Event complete = of(step, Phase.COMPLETE, true);
        complete.start = step.end();
        events.addAll(List.of(start, complete));
      } else {
        events.add(of(step, lasts ? Phase.WHOLE : Phase.UNSTATED, true));
      }
    }
    if (events.stream().noneMatch(event -> event.start == trace.start())) {
      events.add(bare("", Phase.SPAN, trace.start()));
    }
    if (events.stream().noneMatch(event -> event.end == trace.end())) {
      events.add(bare("", Phase.SPAN, trace.end()));
    }
    events.sort(Event.BY_TIME);
    return events;
  }

  private static Event of(Trace.Step step, Phase phase, boolean bearsCosts) {
    Event event = bare(step.activity(), phase, step.start());
    event.end = step.end();
    event.attributes = step.attributes();
    event.costs = bearsCosts ? step.costs() : Map.of();
    return event;
  }

  private static Event bare(String activity, Phase phase, long time) {
    Event event = new Event(0);
    event.activity = activity;
    event.phase = phase;
    event.start = time;
    event.end = time;
    return event;
  }
}
