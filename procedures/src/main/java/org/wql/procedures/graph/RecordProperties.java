package org.wql.procedures.graph;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.importer.Packer;
import org.wql.importer.Unpacker;
import org.wql.importer.log.StoredCase;

/**
 * A record as the properties of its one node. Records that one instance reads share their texts.
 */
final class RecordProperties {
  private static final String VARIABLE = "var_";
  private static final String FACTS = "facts";
  private static final String ACTIVITIES = "activities";
  private static final String STEPS = "steps";
  private static final String STEP_ATTRIBUTES = "stepAttributes";
  private static final String EVENTS = "events";
  private static final String START = "start";
  private static final String END = "end";
  private static final String OPEN = "open";
  private static final Set<String> KEYS =
      Set.of(GraphSchema.NAME, FACTS, ACTIVITIES, STEPS, STEP_ATTRIBUTES, EVENTS, START, END, OPEN);

  private final PackedStepAttributes stepAttributes = new PackedStepAttributes();

  private final Map<String, String> texts = new HashMap<>();

  static boolean isOurs(String key) {
    return KEYS.contains(key) || key.startsWith(VARIABLE);
  }

  static Map<String, Object> of(StoredCase imported) {
    Map<String, Object> properties = of(imported.record());
    if (imported.events().length > 0) {
      properties.put(EVENTS, imported.events());
    }
    return properties;
  }

  /** The events behind a record's steps hold for as long as these stay the same. */
  static void keepEvents(Map<String, Object> before, Map<String, Object> after) {
    Object events = before.get(EVENTS);
    if (events != null
        && Stream.of(ACTIVITIES, STEPS, START, END)
            .allMatch(key -> Objects.deepEquals(before.get(key), after.get(key)))) {
      after.put(EVENTS, events);
    }
  }

  static StoredCase readCase(Map<String, Object> properties) {
    return new StoredCase(
        new RecordProperties().read(properties),
        properties.get(EVENTS) instanceof byte[] events ? events : new byte[0]);
  }

  static Map<String, Object> of(CaseRecord record) {
    Map<String, Object> properties = new LinkedHashMap<>();
    properties.put(GraphSchema.NAME, Indexes.key(record.name()));
    record
        .variables()
        .forEach((name, value) -> properties.put(ElementProperties.key(VARIABLE, name), value));
    if (!PackedFacts.areImplied(record.settings())) {
      properties.put(FACTS, PackedFacts.pack(record.settings()));
    }
    Trace trace = record.trace();
    if (!trace.equals(Trace.NONE)) {
      Map<String, Integer> activities = new LinkedHashMap<>();
      properties.put(START, dateTime(trace.start()));
      properties.put(END, dateTime(trace.end()));
      properties.put(OPEN, trace.open());
      properties.put(STEPS, pack(trace.steps(), activities));
      properties.put(ACTIVITIES, activities.keySet().toArray(String[]::new));
      if (!PackedStepAttributes.areImplied(trace)) {
        properties.put(STEP_ATTRIBUTES, PackedStepAttributes.pack(trace));
      }
    }
    return properties;
  }

  private static byte[] pack(List<Trace.Step> steps, Map<String, Integer> activities) {
    Packer out = new Packer();
    long previous = 0;
    for (Trace.Step step : steps) {
      activities.putIfAbsent(step.activity(), activities.size());
      out.whole(activities.getOrDefault(step.activity(), 0));
      out.whole(step.start() - previous).whole(step.end() - step.start());
      out.whole(step.costs().size());
      if (!step.costs().isEmpty()) {
        new TreeMap<>(step.costs()).forEach((name, cost) -> out.text(name).number(cost));
      }
      previous = step.start();
    }
    return out.toBytes();
  }

  private static ZonedDateTime dateTime(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS).atZone(ZoneOffset.UTC);
  }

  /** Roughly the memory that the record which was just read takes. */
  long bytes(CaseRecord record) {
    return 200
        + 64L * record.settings().size()
        + 56L * record.trace().steps().size()
        + stepAttributes.takeBytes();
  }

  CaseRecord read(Map<String, Object> properties) {
    String name = ElementProperties.text(properties, GraphSchema.NAME);
    if (name == null) {
      throw new WqlException(ErrorCode.INVALID_MODEL, "A stored record has no name.");
    }
    try {
      byte[] facts = (byte[]) properties.getOrDefault(FACTS, new byte[0]);
      return new CaseRecord(
          name, PackedFacts.unpack(facts, variables(properties)), trace(properties));
    } catch (ClassCastException
        | IndexOutOfBoundsException
        | ArithmeticException
        | DateTimeException
        | WqlException e) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          ("The stored record \"%s\" is damaged. Of its properties, only name, open and those that"
                  + " start with var_ may be set with Cypher.")
              .formatted(name));
    }
  }

  private SortedMap<String, Setting> variables(Map<String, Object> properties) {
    SortedMap<String, Setting> variables = new TreeMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(VARIABLE)) {
            String name = shared(key.substring(VARIABLE.length()));
            variables.put(name, new Setting.VariableSetting(name, variable(value)));
          }
        });
    return variables;
  }

  private Object variable(Object stored) {
    if (stored instanceof Number number) {
      return number.doubleValue();
    }
    return stored instanceof Boolean ? stored : shared(ElementProperties.plain(stored).toString());
  }

  private Trace trace(Map<String, Object> properties) {
    if (!(properties.get(STEPS) instanceof byte[] packed)) {
      boolean open = (Boolean) properties.getOrDefault(OPEN, false);
      return open ? new Trace(List.of(), 0, 0, true) : Trace.NONE;
    }
    List<String> activities =
        Arrays.stream((String[]) properties.getOrDefault(ACTIVITIES, new String[0]))
            .map(this::shared)
            .toList();
    List<Trace.Step> steps = new ArrayList<>();
    long start = 0;
    for (Unpacker in = new Unpacker(packed); in.hasMore(); ) {
      String activity = activities.get((int) in.whole());
      start += in.whole();
      steps.add(new Trace.Step(activity, start, start + in.whole(), costs(in)));
    }
    Trace plain =
        new Trace(
            steps,
            micros(properties.getOrDefault(START, "")),
            micros(properties.getOrDefault(END, "")),
            (Boolean) properties.getOrDefault(OPEN, false));
    Object attributes = properties.get(STEP_ATTRIBUTES);
    return attributes == null ? plain : stepAttributes.unpack((byte[]) attributes, plain);
  }

  private Map<String, Double> costs(Unpacker in) {
    long count = in.whole();
    Map<String, Double> costs = count == 0 ? Map.of() : new HashMap<>();
    for (long i = 0; i < count; i++) {
      costs.put(shared(in.text()), in.number());
    }
    return costs;
  }

  private static long micros(Object dateTime) {
    Instant instant = ((ZonedDateTime) dateTime).toInstant();
    return Math.multiplyExact(instant.getEpochSecond(), 1_000_000) + instant.getNano() / 1000;
  }

  private String shared(String text) {
    return texts.computeIfAbsent(text, first -> first);
  }
}
