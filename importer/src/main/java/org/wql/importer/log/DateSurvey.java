package org.wql.importer.log;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlException;

/** Settles whether the day or the month comes first, from all the dates of a log. */
final class DateSurvey {
  private record Example(String text, long line) {}

  private final Map<DateOrder, Example> ruledOut = new EnumMap<>(DateOrder.class);
  private final Map<DateOrder, LongSummaryStatistics> days = new EnumMap<>(DateOrder.class);
  private @Nullable Example inDoubt;

  void see(String text, long line) {
    Spelling spelling = Spelling.of(text);
    if (spelling == null || spelling.evident() != null) {
      return;
    }
    LocalDate dayFirst = spelling.date(DateOrder.DMY);
    LocalDate monthFirst = spelling.date(DateOrder.MDY);
    LocalDate yearFirst = spelling.hasShortYear() ? spelling.date(DateOrder.YMD) : null;
    if (dayFirst == null && monthFirst == null && yearFirst == null) {
      return; // Reading this row names it as no date at all.
    }
    Example example = new Example(text, line);
    note(DateOrder.DMY, dayFirst, example);
    note(DateOrder.MDY, monthFirst, example);
    note(DateOrder.YMD, yearFirst, example);
    if (inDoubt == null && !Objects.equals(dayFirst, monthFirst)) {
      inDoubt = example;
    }
  }

  private void note(DateOrder order, @Nullable LocalDate date, Example example) {
    if (date == null) {
      ruledOut.putIfAbsent(order, example);
    } else {
      days.computeIfAbsent(order, key -> new LongSummaryStatistics()).accept(date.toEpochDay());
    }
  }

  DateOrder order(Findings findings) {
    Example notDayFirst = ruledOut.get(DateOrder.DMY);
    Example notMonthFirst = ruledOut.get(DateOrder.MDY);
    boolean yearFirstFits = !ruledOut.containsKey(DateOrder.YMD);
    if (inDoubt == null) {
      return DateOrder.DMY;
    } else if (notDayFirst != null && notMonthFirst != null) {
      if (yearFirstFits) {
        return DateOrder.YMD;
      }
      throw findings.error(
          notDayFirst.line(),
          "%s has the month first, but %s in line %d has the day first. Write all dates one way."
              .formatted(
                  Cells.shown(notDayFirst.text()),
                  Cells.shown(notMonthFirst.text()),
                  notMonthFirst.line()));
    } else if (notDayFirst == null && notMonthFirst == null) {
      throw doubt(findings, inDoubt, "the day or the month", List.of("dmy", "mdy"));
    }
    DateOrder order = notDayFirst == null ? DateOrder.DMY : DateOrder.MDY;
    // Days that were read as years would spread the log over decades.
    if (yearFirstFits && span(DateOrder.YMD) < span(order)) {
      throw doubt(findings, inDoubt, "the year or the day", List.of("ymd", order.option()));
    }
    return order;
  }

  private long span(DateOrder order) {
    LongSummaryStatistics seen = days.get(order);
    return seen == null ? 0 : seen.getMax() - seen.getMin();
  }

  private static WqlException doubt(
      Findings findings, Example date, String parts, List<String> orders) {
    return findings.question(
        date.line(),
        ("No date in the log shows whether %s comes first in %s. Set the option dateFormat to %s,"
                + " or to a pattern such as dd/MM/yyyy HH:mm.")
            .formatted(parts, Cells.shown(date.text()), String.join(" or ", orders)),
        "dateFormat",
        orders);
  }
}
