package org.wql.cli.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.CypherValues;

/** Makes an answer of one statement's records, and offers its rows early if there are many. */
final class AnswerCollector implements Consumer<Map<String, Object>> {
  private static final int ROWS_AT_ONCE = 10_000;

  private final Predicate<Answer> takesEarly;
  private final List<Map<String, Object>> rows = new ArrayList<>();
  private @Nullable Object info;

  AnswerCollector(Predicate<Answer> takesEarly) {
    this.takesEarly = takesEarly;
  }

  @Override
  public void accept(Map<String, Object> record) {
    info = record.get("info");
    if (record.get("row") != null) {
      rows.add(Answer.labelled(CypherValues.map(record.get("row")), info));
      if (rows.size() % ROWS_AT_ONCE == 0 && takesEarly.test(answer())) {
        rows.clear();
      }
    }
  }

  Answer answer() {
    return Answer.of(rows, CypherValues.map(info));
  }
}
