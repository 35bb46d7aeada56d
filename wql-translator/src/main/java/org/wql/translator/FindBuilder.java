package org.wql.translator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.plan.Find;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.Pattern;
import org.wql.translator.grammar.WqlParser.ColumnContext;
import org.wql.translator.grammar.WqlParser.FindContext;
import org.wql.translator.grammar.WqlParser.SortKeyContext;

/** Builds a FIND. */
final class FindBuilder {
  private final Terms terms;

  FindBuilder(Terms terms) {
    this.terms = terms;
  }

  Find build(FindContext tree) {
    PatternScope scope = PatternScope.of(tree.pattern());
    Pattern pattern = new PatternBuilder(terms).pattern(tree.pattern(), scope);

    FormulaBuilder shown = new FormulaBuilder(terms, scope, Map.of());
    ColumnNames names = new ColumnNames(terms);
    List<Find.FindColumn> columns = new ArrayList<>();
    Map<String, Formula> aliases = new HashMap<>();
    for (ColumnContext column : tree.columns().column()) {
      Find.FindColumn built =
          new Find.FindColumn(names.next(column), shown.build(column.expression()));
      columns.add(built);
      if (column.AS() != null) {
        aliases.put(built.name(), built.formula());
      }
    }
    FormulaBuilder sorted = new FormulaBuilder(terms, scope, aliases);
    return new Find(
        tree.DISTINCT() != null,
        columns,
        terms.refs(tree.ref()),
        pattern,
        tree.sortKey().stream()
            .map(key -> order(key, sorted.build(key.expression()), aliases))
            .toList(),
        tree.quantity() == null ? null : terms.quantity(tree.quantity()).whole("LIMIT"),
        tree.settings() == null ? Map.of() : Clauses.options(terms, tree.settings()));
  }

  private static Find.FindOrder order(
      SortKeyContext key, Formula formula, Map<String, Formula> aliases) {
    Formula meant =
        formula instanceof Formula.FixedValue literal
            ? aliases.get(literal.value().toString())
            : formula;
    if (meant == null) {
      throw Source.error(ErrorCode.COLUMNS, key, "ORDER BY takes a column or its name.");
    }
    return new Find.FindOrder(meant, key.DESC() != null);
  }
}
