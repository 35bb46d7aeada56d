package org.wql.procedures.graph;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.Trace;
import org.wql.importer.Packer;
import org.wql.importer.Unpacker;
import org.wql.importer.ValueDictionary;

/**
 * A trace's zone, and each step's attributes and suspended time, as bytes. A name, a value or a
 * whole map is written where it first occurs in its record, and as a number after that. Records
 * that one instance reads share their maps and values.
 */
final class PackedStepAttributes {

  private final Map<Map<String, Object>, Map<String, Object>> sharedMaps = new HashMap<>();
  private final Map<Object, Object> sharedValues = new HashMap<>();
  private final Map<String, ZoneId> zones = new HashMap<>();
  private long sharedBytes;

  /** Whether unpacking no bytes would give this trace. */
  static boolean areImplied(Trace trace) {
    return trace.zone() == null && trace.steps().stream().allMatch(PackedStepAttributes::isPlain);
  }

  private static boolean isPlain(Trace.Step step) {
    return step.attributes().isEmpty() && step.suspended() == 0;
  }

  static byte[] pack(Trace trace) {
    Packer out = new Packer().text(trace.zone() == null ? null : trace.zone().getId());
    if (trace.steps().stream().allMatch(PackedStepAttributes::isPlain)) {
      return out.toBytes();
    }
    Map<Map<String, Object>, Integer> maps = new HashMap<>();
    ValueDictionary values = new ValueDictionary();
    for (Trace.Step step : trace.steps()) {
      Integer known = maps.putIfAbsent(step.attributes(), maps.size());
      out.whole(step.suspended()).whole(known == null ? -1L - step.attributes().size() : known);
      if (known == null) {
        values.packEntries(step.attributes(), out);
      }
    }
    return out.toBytes();
  }

  /** The trace with what the bytes add to it. */
  Trace unpack(byte[] bytes, Trace plain) {
    Unpacker in = new Unpacker(bytes);
    String zone = in.optionalText();
    List<Trace.Step> steps = in.hasMore() ? unpackSteps(in, plain.steps()) : plain.steps();
    return new Trace(
        steps,
        plain.start(),
        plain.end(),
        plain.open(),
        zone == null ? null : zones.computeIfAbsent(zone, ZoneId::of));
  }

  private List<Trace.Step> unpackSteps(Unpacker in, List<Trace.Step> plain) {
    List<Trace.Step> steps = new ArrayList<>(plain.size());
    List<Map<String, Object>> maps = new ArrayList<>();
    ValueDictionary values = new ValueDictionary();
    for (Trace.Step step : plain) {
      long suspended = in.whole();
      long map = in.whole();
      if (map < 0) {
        maps.add(unpackMap(in, -1 - map, values));
      }
      Map<String, Object> attributes = maps.get(map < 0 ? maps.size() - 1 : (int) map);
      steps.add(
          new Trace.Step(
              step.activity(), step.start(), step.end(), step.costs(), attributes, suspended));
    }
    return steps;
  }

  private Map<String, Object> unpackMap(Unpacker in, long size, ValueDictionary values) {
    Map<String, Object> map = new HashMap<>();
    for (long i = 0; i < size; i++) {
      map.put((String) values.unpack(in, this::share), values.unpack(in, this::share));
    }
    Map<String, Object> shared = sharedMaps.get(map);
    if (shared == null) {
      shared = Map.copyOf(map);
      sharedMaps.put(shared, shared);
      sharedBytes += 80 + 16 * size;
    }
    return shared;
  }

  private Object share(Object value) {
    Object shared = sharedValues.putIfAbsent(value, value);
    if (shared == null) {
      shared = value;
      sharedBytes += 80 + (value instanceof String text ? text.length() : 0);
    }

    return shared;
  }

  /** Roughly the memory that the shared maps and values have taken since this was last asked. */
  long takeBytes() {
    long bytes = sharedBytes;
    sharedBytes = 0;
    return bytes;
  }
}
