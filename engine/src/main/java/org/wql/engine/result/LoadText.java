package org.wql.engine.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Resource;
import org.wql.engine.model.WeeklySchedule;

/** Writes shifts and arrivals as their facts do. */
public final class LoadText {
  private LoadText() {}

  public static String shifts(Resource resource) {
    return resource.shifts().stream()
        .map(shift -> shift.units() + during(shift.during()))
        .collect(Collectors.joining(" + "));
  }

  /** With its priority, but without its facts. */
  public static String arrivals(ArrivalStream stream) {
    String priority = stream.priority() == 0 ? "" : " PRIORITY " + stream.priority();
    if (stream.process() instanceof ArrivalProcess.Gaps gaps) {
      return "EVERY "
          + new ValueText(Measure.TIME).text(gaps.gap())
          + during(gaps.during())
          + priority;
    }
    return ((ArrivalProcess.Poisson) stream.process())
            .rates().stream()
                .map(rate -> rounded(rate.perHour(), 12) + " PER h" + during(rate.during()))
                .collect(Collectors.joining(" + "))
        + priority;
  }

  /** How a fact names a stream. */
  public static String name(ArrivalStream stream) {
    return stream.name().isEmpty() ? "ARRIVALS" : "ARRIVALS " + WqlText.name(stream.name());
  }

  /** To so many significant digits. */
  public static String rounded(double number, int digits) {
    return Double.isFinite(number)
        ? WqlText.number(new BigDecimal(number, new MathContext(digits)).doubleValue())
        : "infinite";
  }

  private static String during(WeeklySchedule schedule) {
    return schedule.isAlways() ? "" : " DURING " + WqlText.quoted(schedule.toString());
  }
}
