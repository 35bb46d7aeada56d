package org.wql.engine.records;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.InstantText;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Truth;
import org.wql.engine.base.Wildcard;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Trace;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LogFunction;
import org.wql.engine.replay.ActivityMatcher;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SpanAllocation;

/**
 * Evaluates expressions on recorded cases and their steps. A value is a Double, a String, a
 * Boolean, a ZonedDateTime in the zone of the case's import, a {@link Band}, or null. For one
 * thread.
 */
public final class LogExpressions {
  private static final DateTimeFormatter ISO_WEEK =
      new DateTimeFormatterBuilder()
          .appendValue(IsoFields.WEEK_BASED_YEAR, 4)
          .appendLiteral("-W")
          .appendValue(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 2)
          .toFormatter(Locale.ROOT);

  private final Request request;
  private final Replayer replayer;
  private final LogNames names;
  private final List<CaseRecord> records;
  private final Map<String, Map<String, Boolean>> matches = new TreeMap<>();
  private @Nullable Long latestEvent;

  public LogExpressions(Request request, List<CaseRecord> records, Replayer replayer) {
    this.request = request;
    this.records = records;
    this.replayer = replayer;
    names = new LogNames(request, records);
  }

  public LogNames names() {
    return names;
  }

  /** Of a column or key that has a value per case. A name that nothing has is a cost of 0. */
  public @Nullable Object value(Expression expression, Observation at, LogNames.Place place) {
    if (expression instanceof Expression.Amount amount) {
      Measure measure = amount.measure();
      return measure.isTime()
              || names.kind(measure.name(), placeOf(at, place)) == LogNames.NameKind.UNKNOWN
          ? at.amount(measure)
          : named(measure.name(), at, placeOf(at, place));
    } else if (expression instanceof Expression.CaseValue value) {
      return value(value.formula(), at, placeOf(at, place));
    } else if (expression instanceof Expression.BinaryOperation sum) {
      return GuardEvaluation.calculate(
          sum.operator(), value(sum.left(), at, place), value(sum.right(), at, place));
    } else if (expression instanceof Expression.Chance chance) {
      Object value = value(new Expression.Amount(chance.measure()), at, place);
      Object number = value instanceof Boolean flag ? (Object) (flag ? 1.0 : 0.0) : value;
      return number instanceof Double amount
          ? (Object) chance.comparison().holds(sign(amount, chance.bound()))
          : null;
    }
    return expression instanceof Expression.NumberLiteral literal
        ? (Object) literal.number()
        : at.record().name();
  }

  private static LogNames.Place placeOf(Observation at, LogNames.Place place) {
    return at.isCase() ? place : LogNames.Place.STEP;
  }

  /** Costs that add up to the bound in decimals may miss it by a rounding error in binary. */
  private static int sign(double amount, double bound) {
    return Math.abs(amount - bound) <= 16 * Math.ulp(bound) ? 0 : Double.compare(amount, bound);
  }

  private @Nullable Object value(Guard formula, Observation at, LogNames.Place place) {
    GuardEvaluation evaluation = evaluation(at, place);
    if (formula instanceof Guard.Call call && LogFunction.calledBy(call) == LogFunction.BAND) {
      List<@Nullable Object> arguments = new ArrayList<>();
      call.arguments().forEach(argument -> arguments.add(evaluation.value(argument)));
      return band(call, arguments, place);
    }
    return evaluation.value(formula);
  }

  /** Whether a whole case meets a condition. */
  Truth truth(Guard condition, CaseRecord record) {
    CaseSegment whole = SpanAllocation.wasSeen(record) ? CaseSegment.whole(record) : null;
    return evaluation(Observation.ofCase(record, whole), LogNames.Place.CONDITION_OR_KEY)
        .truth(condition);
  }

  private GuardEvaluation evaluation(Observation at, LogNames.Place place) {
    return new GuardEvaluation(
        name -> named(name, at, place), (call, arguments) -> apply(call, arguments, at, place));
  }

  private @Nullable Object named(String name, Observation at, LogNames.Place place) {
    return switch (names.kind(name, place)) {
      case VARIABLE -> variable(name, at);
      case COST -> at.amount(new Measure(name));
      case BUILT_IN -> builtIn(Objects.requireNonNull(LogWord.named(name)), at);
      case UNKNOWN -> null;
    };
  }

  /** A step has its own value of what changes within cases, and its case's value of the rest. */
  private @Nullable Object variable(String name, Observation at) {
    Trace.Step step = at.step();
    if (!at.isCase()
        && (names.vocabulary().changesWithinCases(name)
            || !names.vocabulary().variables().contains(name))) {
      return step == null ? null : step.attributes().get(name);
    }
    Object value = null;
    for (Setting setting : at.record().settings()) {
      if (setting instanceof Setting.VariableSetting variable && variable.name().equals(name)) {
        value = variable.value();
      }
    }
    return value;
  }

  private @Nullable Object builtIn(LogWord word, Observation at) {
    Trace trace = at.record().trace();
    Trace.Step step = at.step();
    if (word.needsStep()) {
      return step == null ? null : ofStep(word, step, at.waiting());
    } else if (word == LogWord.TIME) {
      return at.amount(Measure.TIME);
    } else if (word == LogWord.LAST) {
      return lastActivity(at.record());
    } else if (!LogSnapshot.isDated(trace)) {
      return null;
    } else if (word == LogWord.START) {
      return instant(at.start(), trace);
    } else if (word == LogWord.END) {
      return at.isCase() && trace.open() ? null : instant(at.end(), trace);
    }
    return trace.open()
        ? (Object)
            SpanAllocation.seconds(
                now(trace) - (word == LogWord.IDLE ? trace.end() : trace.start()))
        : null;
  }

  private static @Nullable Object ofStep(LogWord word, Trace.Step step, long waiting) {
    return switch (word) {
      case RESOURCE -> step.resource();
      case ROLE -> step.role();
      case WORK -> SpanAllocation.seconds(step.work());
      case WAITING -> SpanAllocation.seconds(waiting);
      case STEPS -> 1.0;
      default -> step.activity();
    };
  }

  private static ZonedDateTime instant(long micros, Trace trace) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS).atZone(trace.calendarZone());
  }

  /** The instant of AS OF, or else the log's latest event. */
  private long now(Trace trace) {
    InstantText asOf = request.question().sources().asOf();
    if (asOf != null) {
      return asOf.micros(trace.calendarZone());
    } else if (latestEvent == null) {
      latestEvent =
          request.execution().catalog().records(request.workflow().uri()).stream()
              .map(CaseRecord::trace)
              .filter(LogSnapshot::isDated)
              .mapToLong(Trace::end)
              .max()
              .orElse(trace.end());
    }
    return latestEvent;
  }

  /** That of the case's latest event, which may be the start of a step that is under way. */
  private @Nullable String lastActivity(CaseRecord record) {
    String last = null;
    long latest = Long.MIN_VALUE;
    for (LogSnapshot.BegunStep step : LogSnapshot.begunSteps(request, record)) {
      if (step.latestEvent() >= latest) {
        latest = step.latestEvent();
        last = step.activity();
      }
    }
    return last;
  }

  private @Nullable Object apply(
      Guard.Call call, List<Object> arguments, Observation at, LogNames.Place place) {
    LogFunction function = LogFunction.named(call.function());
    CaseRecord record = at.record();
    if (function == null || (function != LogFunction.BAND && !function.accepts(call.arguments()))) {
      return null;
    }
    return switch (function) {
      case FITS -> SpanAllocation.wasSeen(record) && replayer.misfit(record.trace()) == null;
      case HAS ->
          arguments.get(0) instanceof String name ? (Object) (count(record, name) > 0) : null;
      case COUNT -> (double) count(record, (String) arguments.get(0));
      case STEP ->
          at.step() == null
              ? null
              : at.step().attributes().get(names.attribute((String) arguments.get(0)));
      case BAND -> {
        Band band = band(call, new ArrayList<>(arguments), place);
        yield band == null ? null : band.label();
      }
      default ->
          calendar(
              function, GuardEvaluation.instant(arguments.get(0), record.trace().calendarZone()));
    };
  }

  private @Nullable Band band(
      Guard.Call call, List<@Nullable Object> arguments, LogNames.Place place) {
    if (arguments.size() < 2 || !arguments.stream().allMatch(Double.class::isInstance)) {
      return null;
    }
    double[] numbers =
        arguments.stream()
            .filter(Objects::nonNull)
            .mapToDouble(number -> (Double) number)
            .toArray();
    return Band.of(
        numbers[0],
        Arrays.copyOfRange(numbers, 1, numbers.length),
        names.isDuration(call.arguments().get(0), place) ? WqlText::duration : WqlText::number);
  }

  private static @Nullable Object calendar(LogFunction function, @Nullable ZonedDateTime instant) {
    if (instant == null) {
      return null;
    }
    return switch (function) {
      case YEAR -> (double) instant.getYear();
      case MONTH -> YearMonth.from(instant).toString();
      case WEEK -> ISO_WEEK.format(instant);
      case WEEKDAY -> (double) instant.getDayOfWeek().getValue();
      case HOUR -> (double) instant.getHour();
      default -> instant.toLocalDate().toString();
    };
  }

  private int count(CaseRecord record, String name) {
    Map<String, Boolean> known = matches.computeIfAbsent(name, key -> new HashMap<>());
    int count = 0;
    for (Trace.Step step : record.trace().steps()) {
      count += known.computeIfAbsent(step.activity(), activity -> means(name, activity)) ? 1 : 0;
    }
    return count;
  }

  /** By the activity's name, by the name of the state that it stands for, or by a wildcard. */
  private boolean means(String name, String activity) {
    List<State> states = replayer.states(name);
    if (states.isEmpty()) {
      return activity.equals(name)
          || (Wildcard.occursIn(name) && new Wildcard(name).matches(activity));
    }
    List<State> own = replayer.states(activity);
    return !own.isEmpty() && own.get(0).uri().equals(states.get(0).uri());
  }

  /** Warns of each activity that {@code has} or {@code count} asked for and no record has. */
  public void warnOfAbsentActivities() {
    for (String name : List.copyOf(matches.keySet())) {
      if (records.stream().noneMatch(record -> count(record, name) > 0)) {
        request
            .warnings()
            .accept(
                "No record has the step \"%s\".%s"
                    .formatted(
                        name,
                        replayer.states(name).isEmpty()
                            ? Suggestions.nearest(
                                name, ActivityMatcher.of(request.workflow()).names())
                            : ""));
      }
    }
  }
}
