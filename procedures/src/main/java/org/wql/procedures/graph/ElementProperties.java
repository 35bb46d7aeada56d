package org.wql.procedures.graph;

import java.lang.reflect.Array;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Entity;
import org.neo4j.values.storable.DurationValue;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.importer.ValueNotation;

/** The properties of a workflow's, a state's or a transition's entity. */
final class ElementProperties {
  static final String ORIGIN = "origin";
  static final String PROBABILITY = "probability";
  static final String GUARD = "guard";
  static final String CAPTION = "caption";
  private static final String TIME = "time";
  private static final String COST = "cost_";
  private static final String ATTRIBUTE = "attr_";

  private ElementProperties() {}

  static Map<String, Object> of(Workflow workflow) {
    Map<String, Object> properties =
        named(workflow.uri(), workflow.id().name(), workflow.attributes());
    properties.put(ORIGIN, workflow.origin().name().toLowerCase(Locale.ROOT));
    properties.put(GraphSchema.FORMAT, GraphSchema.FORMAT_VERSION);
    return properties;
  }

  static Map<String, Object> of(Element element) {
    Map<String, Object> properties = named(element.uri(), element.name(), element.attributes());
    Values values = element.values();
    properties.compute(TIME, (key, old) -> values.time() == null ? null : stored(values.time()));
    values.costs().forEach((name, value) -> properties.put(key(COST, name), stored(value)));
    if (element instanceof Transition transition) {
      properties.compute(PROBABILITY, (key, old) -> transition.probability());
      properties.compute(GUARD, (key, old) -> transition.guard());
    } else {
      properties.put(CAPTION, caption((State) element));
    }
    return properties;
  }

  private static Map<String, Object> named(
      String uri, @Nullable String name, Map<String, Object> attributes) {
    Map<String, Object> properties = new LinkedHashMap<>();
    properties.put(GraphSchema.URI, Indexes.key(uri));
    if (name != null) {
      properties.put(GraphSchema.NAME, Indexes.key(name));
    }
    attributes.forEach((key, value) -> properties.put(key(ATTRIBUTE, key), storable(value)));
    return properties;
  }

  private static String caption(State state) {
    return switch (state.type()) {
      case INITIAL -> "•";
      case FINAL -> "⊙";
      default -> state.label();
    };
  }

  static String attributeKey(String name) {
    return key(ATTRIBUTE, name);
  }

  /** The key under which a user's name is stored. */
  static String key(String prefix, String name) {
    if (name.indexOf(0) >= 0) {
      throw new WqlException(
          ErrorCode.VALUE,
          "The name \"%s\" holds the character U+0000, which Neo4j cannot store in a key."
              .formatted(name.replace('\0', ' ')));
    }
    return prefix + Indexes.key(name);
  }

  static Object stored(Value value) {
    if (value instanceof Value.Constant constant) {
      return constant.number();
    }
    return value instanceof Value.Observed observed ? observed.values() : ValueNotation.of(value);
  }

  /** A list, whose items all have one type, becomes an array. */
  static Object storable(Object value) {
    if (!(value instanceof List<?> items)) {
      return value;
    }
    Class<?> type = items.isEmpty() ? String.class : items.get(0).getClass();
    return items.toArray((Object[]) Array.newInstance(type, 0));
  }

  /** Any property as a String, Boolean, Long or Double, or a list of these. */
  static Object plain(Object stored) {
    if (stored.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(stored))
          .mapToObj(i -> plain(Array.get(stored, i)))
          .toList();
    } else if (stored instanceof Double || stored instanceof Float) {
      return ((Number) stored).doubleValue();
    } else if (stored instanceof Number whole) {
      return whole.longValue();
    }
    return stored instanceof Boolean ? stored : stored.toString();
  }

  static @Nullable String text(Map<String, Object> properties, String key) {
    Object value = properties.get(key);
    return value == null ? null : plain(value).toString();
  }

  static Map<String, Object> attributes(Map<String, Object> properties) {
    Map<String, Object> attributes = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(ATTRIBUTE)) {
            attributes.put(key.substring(ATTRIBUTE.length()), plain(value));
          }
        });
    return attributes;
  }

  static Values values(Map<String, Object> properties) {
    Map<String, Value> costs = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(COST)) {
            costs.put(key.substring(COST.length()), value(key, value));
          }
        });
    Object time = properties.get(TIME);
    if (time instanceof DurationValue duration) {
      time = seconds(duration);
    }
    return time == null && costs.isEmpty()
        ? Values.NONE
        : new Values(time == null ? null : value(TIME, time), costs);
  }

  static double seconds(DurationValue duration) {
    double months = duration.get(ChronoUnit.MONTHS);
    double days = months * 365.25 / 12 + duration.get(ChronoUnit.DAYS);
    return days * 86_400 + duration.get(ChronoUnit.SECONDS) + duration.get(ChronoUnit.NANOS) / 1e9;
  }

  static Value value(String key, Object stored) {
    try {
      if (stored instanceof Number number) {
        return new Value.Constant(number.doubleValue());
      } else if (stored instanceof double[] observed) {
        return new Value.Observed(observed);
      } else if (stored instanceof long[] observed) {
        return new Value.Observed(Arrays.stream(observed).asDoubleStream().toArray());
      } else if (stored instanceof String text) {
        return ValueNotation.parse(text);
      }
      throw ValueNotation.unreadable();
    } catch (WqlException e) {
      throw new WqlException(e.code(), "Its %s cannot be used. %s".formatted(key, e.detail()));
    }
  }

  /** Roughly the memory that these properties take once they are loaded. */
  static long bytes(Map<String, Object> properties) {
    long bytes = 0;
    for (Object value : properties.values()) {
      bytes += 48;
      if (value instanceof String text) {
        bytes += text.length();
      } else if (value.getClass().isArray()) {
        bytes += (value instanceof byte[] ? 1L : 8L) * Array.getLength(value);
      }
    }
    return bytes;
  }

  /** Writes only what differs, and leaves alone any property that neither map has. */
  static void update(Entity entity, Map<String, Object> before, Map<String, Object> after) {
    before.keySet().stream().filter(key -> !after.containsKey(key)).forEach(entity::removeProperty);
    after.forEach(
        (key, value) -> {
          if (!isSame(before.get(key), value)) {
            entity.setProperty(key, value);
          }
        });
  }

  /** Neo4j returns an array of boxed numbers as one of plain numbers. */
  private static boolean isSame(@Nullable Object stored, Object value) {
    return Objects.deepEquals(stored, value)
        || (stored != null && value instanceof Object[] && plain(stored).equals(plain(value)));
  }
}
