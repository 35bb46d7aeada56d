package org.wql.translator;

import static org.wql.engine.plan.Selection.Rows.PATHS;
import static org.wql.engine.plan.Selection.Rows.STATES;
import static org.wql.engine.plan.Selection.Rows.STEPS_OF_BEST_PATH;
import static org.wql.engine.plan.Selection.Rows.STEPS_OF_EVERY_PATH;
import static org.wql.engine.plan.Selection.Rows.TRANSITIONS;

import java.util.List;
import java.util.Optional;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Selection.Rows;

/** What a column, as it was written, asks of its query. */
record ColumnRequirement(Kind kind, String written, SourcePosition place) {
  /** What a column is about. */
  enum Kind {
    STATE("is about a state"),
    STEP("is about a step of a path"),
    VISITS("counts the visits of a state or transition over all paths"),
    TRANSITION("is about a transition"),
    PATH("is about a path"),
    PATH_PROBABILITY("is about a path"),
    TOTAL("is about all runs together"),
    SAMPLE("sums up several cases or visits"),
    RECORD("is about one recorded case"),
    CASES("counts recorded cases"),
    SCENARIOS("compares scenarios");

    private final String meaning;

    Kind(String meaning) {
      this.meaning = meaning;
    }

    /** For a built-in column, in lower case. */
    static Optional<Kind> of(String column) {
      return Optional.ofNullable(
          switch (column) {
            case "costs", "probability" -> null;
            case "pos(node)" -> STEP;
            case "visits" -> VISITS;
            case "probability(path)" -> PATH_PROBABILITY;
            case "scenario" -> SCENARIOS;
            case "record" -> RECORD;
            case "cases", "started" -> CASES;
            case "reach" -> TOTAL;
            default ->
                column.contains("node") ? STATE : column.contains("edge") ? TRANSITION : PATH;
          });
    }

    /** The rows that can show such a column. It chooses the first. */
    List<Rows> rows() {
      return switch (this) {
        case STATE -> List.of(STATES, STEPS_OF_BEST_PATH, STEPS_OF_EVERY_PATH);
        case STEP -> List.of(STEPS_OF_BEST_PATH, STEPS_OF_EVERY_PATH);
        case VISITS -> List.of(STATES, TRANSITIONS);
        case TRANSITION -> List.of(TRANSITIONS);
        case PATH -> List.of(PATHS, STEPS_OF_EVERY_PATH);
        case PATH_PROBABILITY -> List.of(PATHS, STEPS_OF_BEST_PATH, STEPS_OF_EVERY_PATH);
        case SAMPLE -> List.of(Rows.TOTAL, STATES, TRANSITIONS, PATHS);
        case TOTAL, RECORD -> List.of(Rows.TOTAL);
        case CASES, SCENARIOS -> List.of(Rows.values());
      };
    }
  }

  /** The start of a message. */
  String explained() {
    return written + " " + kind.meaning;
  }

  WqlException refused(String reason) {
    return new WqlException(ErrorCode.COLUMNS, place, explained() + ", " + reason);
  }
}
