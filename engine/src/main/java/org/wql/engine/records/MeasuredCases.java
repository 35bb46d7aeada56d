package org.wql.engine.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Sources;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SegmentFinder;
import org.wql.engine.replay.SpanAllocation;

/** The recorded cases that a question is about, each cut to its FROM and TO. */
public final class MeasuredCases {
  private final Request request;
  private final Replayer replayer;
  private final List<CaseRecord> records;
  private final List<SegmentFinder.Start> starts = new ArrayList<>();
  private final LogExpressions expressions;

  public MeasuredCases(Request request) {
    this.request = request;
    replayer = new Replayer(request.workflow(), request.execution().watchdog());
    records = chosen(request);
    expressions = new LogExpressions(request, records, replayer);
    SegmentFinder finder =
        new SegmentFinder(request.workflow(), request.from(), request.to(), replayer);
    boolean countsOpen = request.question().sources().open() || !request.to().isEmpty();
    for (CaseRecord record : records) {
      request.execution().watchdog().check();
      SegmentFinder.Start start =
          SpanAllocation.wasSeen(record) && (countsOpen || !record.trace().open())
              ? finder.find(record)
              : null;
      if (start != null) {
        starts.add(start);
      }
    }
  }

  private static List<CaseRecord> chosen(Request request) {
    Sources sources = request.question().sources();
    Ref name = sources.record();
    if (name == null) {
      return RecordSelection.chosen(request);
    }
    CaseRecord one = request.execution().catalog().record(request.workflow(), name);
    List<CaseRecord> others =
        sources.choosesRecords() ? RecordSelection.chosen(request) : List.of();
    return Stream.concat(
            Stream.of(one), others.stream().filter(each -> !each.name().equals(one.name())))
        .toList();
  }

  public Request request() {
    return request;
  }

  public Replayer replayer() {
    return replayer;
  }

  public LogExpressions expressions() {
    return expressions;
  }

  /** All that were chosen, whether they count or not. */
  public List<CaseRecord> records() {
    return records;
  }

  /** The cases that got to FROM. */
  public List<SegmentFinder.Start> starts() {
    return starts;
  }

  /** Of the cases that got from FROM to TO. */
  public static List<CaseSegment> segments(List<SegmentFinder.Start> starts) {
    return starts.stream().map(SegmentFinder.Start::span).filter(Objects::nonNull).toList();
  }

  /** The records' own answer for a column of an estimate's total; null if they have none. */
  public @Nullable Double total(Expression column) {
    List<CaseSegment> segments = segments(starts);
    if (column == Expression.Field.REACH) {
      return starts.isEmpty() ? null : (double) segments.size() / starts.size();
    }
    Expression.SampleStatistic statistic =
        column instanceof Expression.Amount
            ? new Expression.SampleStatistic(Expression.StatisticKind.MEAN, column, 0)
            : Expression.SampleStatistic.of(column);
    if (statistic == null || !isRecorded(statistic.operand())) {
      return null;
    }
    List<@Nullable Object> values = new ArrayList<>(segments.size());
    for (CaseSegment segment : segments) {
      values.add(
          expressions.value(
              statistic.operand(),
              Observation.ofCase(segment.record(), segment),
              LogNames.Place.COLUMN));
    }
    return SampleStatistics.of(statistic, SampleStatistics.numbers(values));
  }

  private boolean isRecorded(Expression operand) {
    Measure measure =
        operand instanceof Expression.Chance chance
            ? chance.measure()
            : ((Expression.Amount) operand).measure();
    return measure.isTime() || expressions.names().vocabulary().costs().contains(measure.name());
  }
}
