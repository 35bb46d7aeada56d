package org.wql.engine.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardFunctions;
import org.wql.engine.base.Truth;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.plan.LogFunction;
import org.wql.engine.plan.Sources;
import org.wql.engine.replay.Replayer;

/** Finds the records that a query's USING clauses choose. */
public final class RecordSelection {
  private static final LogNames.Place PLACE = LogNames.Place.CONDITION_OR_KEY;

  private RecordSelection() {}

  /**
   * Named records win over ALL RECORDS, and OPEN or a condition narrows either. By default, all.
   */
  public static List<CaseRecord> chosen(Request request) {
    Sources sources = request.question().sources();
    Catalog catalog = request.execution().catalog();
    List<CaseRecord> records =
        sources.named().isEmpty()
            ? catalog.records(request.workflow().uri())
            : sources.named().stream()
                .map(ref -> catalog.record(request.workflow(), ref))
                .distinct()
                .toList();
    if (sources.open()) {
      records = records.stream().filter(record -> record.trace().open()).toList();
    }
    return meeting(sources.filter(), records, request);
  }

  /** The records for which a condition is true; all if there is none. */
  public static List<CaseRecord> meeting(
      @Nullable Guard condition, List<CaseRecord> records, Request request) {
    if (condition == null) {
      return records;
    }
    LogExpressions expressions =
        new LogExpressions(
            request, records, new Replayer(request.workflow(), request.execution().watchdog()));
    expressions.names().checkInstants(condition, PLACE);
    List<CaseRecord> chosen = new ArrayList<>();
    int unknown = 0;
    for (CaseRecord record : records) {
      request.execution().watchdog().check();
      Truth truth = expressions.truth(condition, record);
      if (truth == Truth.TRUE) {
        chosen.add(record);
      }
      unknown += truth == Truth.UNKNOWN ? 1 : 0;
    }
    condition
        .tree()
        .map(part -> doubt(part, expressions.names(), request))
        .filter(Objects::nonNull)
        .forEach(request.warnings());
    expressions.warnOfAbsentActivities();
    if (unknown > 0) {
      request
          .warnings()
          .accept(
              "For %d of %d records the condition is unknown, as a variable is missing or of another type. They are left out."
                  .formatted(unknown, records.size()));
    }
    return chosen;
  }

  /** Why a part of a condition may not mean what its author thinks; null if nothing suggests so. */
  private static @Nullable String doubt(Guard part, LogNames names, Request request) {
    if (part instanceof Guard.Call call) {
      LogFunction function = LogFunction.named(call.function());
      if (function != null) {
        return function.accepts(call.arguments())
            ? null
            : "Write %s as in %s.".formatted(call.function(), function.example());
      }
      return GuardFunctions.accepts(call.function(), call.arguments().size())
          ? null
          : "There is no function %s with these arguments.".formatted(call.function());
    }
    if (!(part instanceof Guard.Variable variable)) {
      return null;
    }
    String name = variable.name();
    LogNames.NameKind kind = names.kind(name, PLACE);
    LogWord word = names.word(name, PLACE);
    if (kind == LogNames.NameKind.UNKNOWN) {
      return "No record has the variable \"%s\".%s".formatted(name, names.nearest(name));
    } else if (word != null && word.needsStep()) {
      return "The condition chooses whole cases, but only a step has %s.".formatted(name);
    } else if (kind == LogNames.NameKind.VARIABLE && names.vocabulary().changesWithinCases(name)) {
      return "\"%s\" changes within cases. The condition reads each case's first value."
          .formatted(name);
    }
    boolean partial = request.from() != null || !request.to().isEmpty();
    return partial && (word == LogWord.TIME || kind == LogNames.NameKind.COST)
        ? "In the condition, %s is that of the whole case, whatever FROM and TO say."
            .formatted(name)
        : null;
  }
}
