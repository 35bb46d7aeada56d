package org.wql.engine.query.edit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** The one row with which an edit says what it did. */
final class EditReport {
  private final List<Heading> columns = new ArrayList<>();
  private final List<Object> values = new ArrayList<>();

  EditReport with(String column, String text) {
    return add(column, text);
  }

  EditReport with(String column, long count) {
    return add(column, count);
  }

  private EditReport add(String column, Object value) {
    columns.add(new Heading(column, Heading.Unit.PLAIN));
    values.add(value);
    return this;
  }

  Result result() {
    return result(List.of());
  }

  Result result(Collection<String> warnings) {
    return Result.of(columns, List.of(Row.of(values.toArray())), List.copyOf(warnings));
  }
}
