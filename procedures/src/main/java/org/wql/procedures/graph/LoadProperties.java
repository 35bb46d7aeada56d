package org.wql.procedures.graph;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.neo4j.values.storable.DurationValue;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;

/** The properties of resources, needs and arrivals. A list of one item is stored as that item. */
final class LoadProperties {
  static final String TIMEZONE = "timezone";
  static final String UNITS = "units";
  static final String ALTERNATIVE = "alternative";
  static final String POSITION = "position";
  static final String TIME = "time";
  static final String PAY_FACTOR = "payFactor";
  static final String PAY_REPLACED = "importedPayReplaced";

  private static final String DURING = "during";
  private static final String PAY = "payPerHour";
  private static final String PAY_IMPORTED = "payImported";
  private static final String OVERTIME = "overtime";
  private static final String RATE = "perHour";
  private static final String GAP = "every";
  private static final String PRIORITY = "priority";
  private static final String VALUES = "values";
  private static final String WEIGHTS = "weights";

  private LoadProperties() {}

  static Map<String, Object> of(Resource resource) {
    Map<String, Object> properties = new LinkedHashMap<>();
    properties.put(GraphSchema.NAME, Indexes.key(resource.name()));
    properties.put(
        UNITS, stored(resource.shifts().stream().map(shift -> (long) shift.units()).toList()));
    putSchedules(properties, resource.shifts().stream().map(Resource.Shift::during).toList());
    properties.put(PAY, resource.payPerHour());
    properties.put(OVERTIME, resource.overtime());
    if (resource.payImported()) {
      properties.put(PAY_IMPORTED, true);
    }
    return properties;
  }

  static Resource resource(Map<String, Object> properties) {
    return new Resource(
        name(properties),
        scheduled(
            properties, UNITS, (units, during) -> new Resource.Shift(whole(UNITS, units), during)),
        number(PAY, properties.getOrDefault(PAY, 0)),
        flag(properties, PAY_IMPORTED),
        flag(properties, OVERTIME));
  }

  /** Its facts are stored as those of a record are. */
  static Map<String, Object> of(ArrivalStream stream) {
    Map<String, Object> properties =
        RecordProperties.of(new CaseRecord(stream.name(), stream.settings(), Trace.NONE));
    if (stream.process() instanceof ArrivalProcess.Gaps gaps) {
      properties.put(GAP, ElementProperties.stored(gaps.gap()));
      putSchedules(properties, List.of(gaps.during()));
    } else {
      List<ArrivalProcess.Rate> rates = ((ArrivalProcess.Poisson) stream.process()).rates();
      properties.put(RATE, stored(rates.stream().map(ArrivalProcess.Rate::perHour).toList()));
      putSchedules(properties, rates.stream().map(ArrivalProcess.Rate::during).toList());
    }
    properties.put(PRIORITY, (long) stream.priority());
    return properties;
  }

  static ArrivalStream stream(Map<String, Object> properties) {
    if (properties.containsKey(GAP) == properties.containsKey(RATE)) {
      throw wrong("It needs either perHour or every.");
    }
    Map<String, Object> named = new HashMap<>(properties);
    named.put(GraphSchema.NAME, name(properties));
    Object gap = properties.get(GAP);
    return new ArrivalStream(
        name(properties),
        gap != null
            ? scheduled(
                    Map.of(
                        GAP,
                        0,
                        DURING,
                        properties.getOrDefault(DURING, WeeklySchedule.ALWAYS.toString())),
                    GAP,
                    (unused, during) -> new ArrivalProcess.Gaps(time(GAP, gap), during))
                .get(0)
            : new ArrivalProcess.Poisson(
                scheduled(
                    properties,
                    RATE,
                    (rate, during) -> new ArrivalProcess.Rate(number(RATE, rate), during))),
        whole(PRIORITY, properties.getOrDefault(PRIORITY, 0)),
        new RecordProperties().read(named).settings());
  }

  /** Values of several types cannot share a list, so each is text, and a text is in quotes. */
  static Map<String, Object> of(DrawnVariable variable) {
    return Map.of(
        GraphSchema.NAME,
        Indexes.key(variable.name()),
        VALUES,
        stored(
            variable.chances().stream()
                .map(
                    each ->
                        each.value() instanceof String text
                            ? '"' + text + '"'
                            : each.value().toString())
                .toList()),
        WEIGHTS,
        stored(variable.chances().stream().map(DrawnVariable.WeightedValue::weight).toList()));
  }

  static DrawnVariable variable(Map<String, Object> properties) {
    List<?> values = list(properties, VALUES);
    List<?> weights = list(properties, WEIGHTS);
    if (values.size() != weights.size()) {
      throw wrong("It needs as many weights as values.");
    }
    return new DrawnVariable(
        name(properties),
        IntStream.range(0, values.size())
            .mapToObj(
                i ->
                    new DrawnVariable.WeightedValue(
                        scalar(values.get(i).toString()), number(WEIGHTS, weights.get(i))))
            .toList());
  }

  private static Object scalar(String text) {
    if (text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")) {
      return text.substring(1, text.length() - 1);
    } else if (text.equals("true") || text.equals("false")) {
      return Boolean.valueOf(text);
    }
    try {
      return Double.valueOf(text);
    } catch (NumberFormatException e) {
      return text;
    }
  }

  static String name(Map<String, Object> properties) {
    return requireNonNullElse(ElementProperties.text(properties, GraphSchema.NAME), "");
  }

  static Value time(String key, Object stored) {
    return ElementProperties.value(
        key,
        stored instanceof DurationValue duration
            ? (Object) ElementProperties.seconds(duration)
            : stored);
  }

  static double number(String key, Object stored) {
    if (stored instanceof Number number) {
      return number.doubleValue();
    }
    throw wrong("Its " + key + " must be a number.");
  }

  static int whole(String key, Object stored) {
    double number = number(key, stored);
    if (number != (int) number) {
      throw wrong("Its " + key + " must be a whole number.");
    }
    return (int) number;
  }

  static boolean flag(Map<String, Object> properties, String key) {
    if (properties.getOrDefault(key, false) instanceof Boolean flag) {
      return flag;
    }
    throw wrong("Its " + key + " must be true or false.");
  }

  private static void putSchedules(Map<String, Object> properties, List<WeeklySchedule> schedules) {
    if (!schedules.stream().allMatch(WeeklySchedule::isAlways)) {
      properties.put(DURING, stored(schedules.stream().map(WeeklySchedule::toString).toList()));
    }
  }

  private static <T> List<T> scheduled(
      Map<String, Object> properties, String key, BiFunction<Object, WeeklySchedule, T> part) {
    List<?> levels = list(properties, key);
    List<?> schedules = list(properties, DURING);
    if (levels.isEmpty() || (!schedules.isEmpty() && schedules.size() != levels.size())) {
      throw wrong("It needs %s, and one of them for each of its %s.".formatted(key, DURING));
    }
    return IntStream.range(0, levels.size())
        .mapToObj(
            i ->
                part.apply(
                    levels.get(i),
                    schedules.isEmpty()
                        ? WeeklySchedule.ALWAYS
                        : WeeklySchedule.parse(schedules.get(i).toString())))
        .toList();
  }

  private static Object stored(List<?> items) {
    return items.size() == 1 ? items.get(0) : ElementProperties.storable(items);
  }

  private static List<?> list(Map<String, Object> properties, String key) {
    Object stored = properties.get(key);
    if (stored == null) {
      return List.of();
    }
    Object plain = ElementProperties.plain(stored);
    return plain instanceof List<?> items ? items : List.of(plain);
  }

  static WqlException wrong(String finding) {
    return new WqlException(ErrorCode.VALUE, finding);
  }
}
