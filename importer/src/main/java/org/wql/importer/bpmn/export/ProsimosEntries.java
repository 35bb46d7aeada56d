package org.wql.importer.bpmn.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.numbers.Distribution;
import org.wql.importer.ValueNotation;
import org.wql.importer.bpmn.ProsimosExtension;

/**
 * Writes values into the entries of a Prosimos file, exactly or with an extension that is exact.
 */
final class ProsimosEntries {
  /** Prosimos wants an upper bound for every distribution. */
  private static final double NO_BOUND = 1e15;

  private final Losses losses;

  ProsimosEntries(Losses losses) {
    this.losses = losses;
  }

  /** Marks the entry's fields so far as standing in for a value, or for none. */
  static void standIn(ObjectNode entry, @Nullable String value) {
    ObjectNode copy = entry.deepCopy();
    ObjectNode extension = entry.putObject(ProsimosExtension.KEY);
    if (value != null) {
      extension.put(ProsimosExtension.VALUE, value);
    }
    extension.set(ProsimosExtension.INSTEAD_OF, copy);
  }

  /** Fills an empty entry with a duration, or for null with a stand-in of so many seconds. */
  ObjectNode duration(ObjectNode entry, @Nullable Value time, double standIn) {
    if (time == null) {
      standIn(named(entry, "fix", standIn), null);
    } else if (time instanceof Value.Constant constant) {
      named(entry, "fix", constant.number());
    } else if (time instanceof Value.Uniform uniform) {
      named(entry, "uniform", uniform.min(), uniform.max());
    } else {
      if (!family(entry, time)) {
        losses.unknownToProsimos(
            "distributions that it lacks, for which it gets a gamma with their mean and variance");
        Distribution law = Distribution.of(time, Measure.TIME);
        if (law.variance() > 0) {
          named(entry, "gamma", law.mean(), law.variance(), 0, NO_BOUND);
        } else {
          named(entry, "fix", law.mean());
        }
      }
      standIn(entry, ValueNotation.of(time));
    }
    return entry;
  }

  /** Fills the entry if Prosimos has the time's family, and says whether it has. */
  private static boolean family(ObjectNode entry, Value bounded) {
    Value time = bounded instanceof Value.Truncated cut ? cut.value() : bounded;
    double min = Math.max(0, bounded.lowest());
    double max = bounded instanceof Value.Truncated cut ? Math.min(cut.max(), NO_BOUND) : NO_BOUND;
    if (time instanceof Value.Normal normal) {
      named(entry, "norm", normal.mean(), normal.sd(), min, max);
    } else if (time instanceof Value.LogNormal law && law.sd() > 0) {
      named(entry, "lognorm", law.mean(), law.sd() * law.sd(), min, max);
    } else if (time instanceof Value.Gamma law && law.sd() > 0) {
      named(entry, "gamma", law.mean(), law.sd() * law.sd(), min, max);
    } else if (time instanceof Value.Exponential law) {
      // An exponential that is cut from below is the same one, moved.
      named(entry, "expon", min + law.mean(), min, max);
    } else if (time instanceof Value.Scaled moved
        && moved.value() instanceof Value.Exponential law) {
      named(entry, "expon", min + moved.factor() * law.mean(), min, max);
    }
    return !entry.isEmpty();
  }

  private static ObjectNode named(ObjectNode entry, String name, double... numbers) {
    ArrayNode parameters = entry.put("distribution_name", name).putArray("distribution_params");
    Arrays.stream(numbers).forEach(number -> parameters.addObject().put("value", number));
    return entry;
  }

  /** Prosimos has no period that runs past midnight. */
  static void periods(ArrayNode list, WeeklySchedule schedule) {
    long day = WeeklySchedule.MILLIS_PER_DAY;
    for (WeeklySchedule.Period period : schedule.periods()) {
      for (long start = period.start(); start < period.end(); start += day - start % day) {
        String name = java.time.DayOfWeek.of((int) (start / day) + 1).name();
        list.addObject()
            .put("from", name)
            .put("to", name)
            .put("beginTime", clock(start % day))
            .put("endTime", clock(Math.min(period.end() - start + start % day, day - 1)));
      }
    }
  }

  private static String clock(long millis) {
    return DateTimeFormatter.ofPattern("HH:mm:ss.SSS")
        .format(LocalTime.ofNanoOfDay(millis * 1_000_000));
  }
}
