package org.wql.translator;

import java.util.HashSet;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlText;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.ColumnContext;

/** Names the columns of one statement. A row is a map, so no two may share a name. */
final class ColumnNames {
  private final Terms terms;
  private final Set<String> taken = new HashSet<>();

  ColumnNames(Terms terms) {
    this.terms = terms;
  }

  /** Empty for a hidden column. */
  String next(ColumnContext column) {
    String name = column.AS() != null ? terms.name(column.name()) : written(column);
    if (!name.isEmpty() && !taken.add(name)) {
      throw Source.error(
          ErrorCode.COLUMNS,
          column,
          "Two columns are named %s. Rename one with AS.".formatted(WqlText.quoted(name)));
    }
    return name;
  }

  private String written(ColumnContext column) {
    Token first = column.getStart();
    boolean quoted =
        first.equals(column.getStop())
            && (first.getType() == WqlLexer.STRING
                || (first.getType() == WqlLexer.PARAMETER
                    && terms.parameter(first) instanceof String));
    return quoted && !taken.contains(terms.text(first)) ? terms.text(first) : Source.text(column);
  }
}
