package org.wql.translator;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.plan.Selection;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.GroupByContext;

/** Reads the keys of GROUP BY: those that choose the kind of rows, and MEASURE's own. */
final class GroupKeys {
  private static final Map<Integer, Field> WORDS =
      Map.of(
          WqlLexer.NODE,
          Field.NODE,
          WqlLexer.EDGE,
          Field.EDGE,
          WqlLexer.PATH,
          Field.PATH,
          WqlLexer.RECORD,
          Field.RECORD);
  private static final Map<Field, Field> SYNONYMS =
      Map.of(Field.NODE_NAME, Field.NODE, Field.PATH_COMPACT, Field.PATH);
  private static final Map<Set<Field>, Selection.Rows> ROWS =
      Map.of(
          Set.of(), Selection.Rows.TOTAL,
          Set.of(Field.NODE), Selection.Rows.STATES,
          Set.of(Field.EDGE), Selection.Rows.TRANSITIONS,
          Set.of(Field.PATH), Selection.Rows.PATHS,
          Set.of(Field.PATH, Field.NODE), Selection.Rows.STEPS_OF_EVERY_PATH);

  private final Terms terms;
  private final Map<String, Expression> aliases;
  private final List<Expression> values = new ArrayList<>();
  private final Selection.Rows rows;

  GroupKeys(Terms terms, GroupByContext tree, Map<String, Expression> aliases, boolean measured) {
    this.terms = terms;
    this.aliases = aliases;
    Set<Field> structure = new HashSet<>();
    for (ExpressionContext written : tree.expression()) {
      Expression key = key(written);
      if (key instanceof Field field && key != Field.RECORD) {
        structure.add(SYNONYMS.getOrDefault(field, field));
      } else if (key != Field.RECORD && !key.isPerCase()) {
        throw Source.error(
            ErrorCode.COLUMNS,
            written,
            "A key is a value of one case or step, but %s is worked out from several."
                .formatted(Source.text(written)));
      } else if (!values.contains(key)) {
        values.add(key);
      }
    }
    Selection.Rows chosen = ROWS.get(structure);
    if (chosen == null || (!measured && !values.isEmpty())) {
      throw Source.error(
          ErrorCode.COLUMNS,
          tree,
          "GROUP BY takes state, edge, path, or path and state. MEASURE also groups by record and by values of cases.");
    }
    rows = chosen;
  }

  /**
   * A single word is a column's name, or else a variable's, even where a column is called so too.
   */
  private Expression key(ExpressionContext tree) {
    Token word = tree.getStart();
    if (!word.equals(tree.getStop())) {
      return new MeasuredColumnBuilder(terms, Map.of()).column(tree);
    }
    Field field = WORDS.get(word.getType());
    if (field != null) {
      return field;
    }
    String name = terms.text(word);
    Expression column = aliases.get(name);
    boolean isKey =
        column instanceof Field named
            ? WORDS.containsValue(SYNONYMS.getOrDefault(named, named))
            : column != null
                && column.isPerCase()
                && !column.equals(new Expression.Amount(Measure.TIME));
    return column != null && isKey ? column : new Expression.Amount(new Measure(name));
  }

  Selection.Rows rows() {
    return rows;
  }

  /** The keys that have a value per case or step, {@code record} among them. */
  List<Expression> values() {
    return values;
  }
}
