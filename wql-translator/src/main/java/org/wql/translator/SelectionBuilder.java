package org.wql.translator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Selection.Rows;
import org.wql.translator.grammar.WqlParser.ColumnContext;
import org.wql.translator.grammar.WqlParser.ColumnsContext;
import org.wql.translator.grammar.WqlParser.CompareContext;
import org.wql.translator.grammar.WqlParser.GroupByContext;
import org.wql.translator.grammar.WqlParser.ResumeContext;
import org.wql.translator.grammar.WqlParser.SortKeyContext;

/** Builds the columns of an ESTIMATE or MEASURE, and checks that they go together. */
final class SelectionBuilder {
  private static final String BY_STEP = " For the steps of every path, add GROUP BY path, state.";

  private final Terms terms;
  private final Clauses clauses;
  private final boolean measured;
  private final Map<String, Expression> aliases = new HashMap<>();
  private List<Expression> keys = List.of();

  SelectionBuilder(Terms terms, Clauses clauses, boolean measured) {
    this.terms = terms;
    this.clauses = clauses;
    this.measured = measured;
  }

  /** What MEASURE groups by, once the selection is built. */
  List<Expression> keys() {
    return keys;
  }

  private boolean perRecord() {
    return keys.contains(Expression.Field.RECORD);
  }

  private ColumnBuilder columnBuilder(Map<String, Expression> known) {
    return measured ? new MeasuredColumnBuilder(terms, known) : new ColumnBuilder(terms, known);
  }

  Selection build(ColumnsContext tree) {
    ColumnBuilder shown = columnBuilder(Map.of());
    List<Selection.Column> columns = new ArrayList<>();
    ColumnNames names = new ColumnNames(terms);
    for (ColumnContext column : tree.column()) {
      Expression expression = shown.column(column.expression());
      String name = names.next(column);
      columns.add(new Selection.Column(name, expression, Source.place(column)));
      if (column.AS() != null) {
        aliases.put(name, expression);
      }
    }
    ColumnBuilder sorted = columnBuilder(aliases);
    List<Selection.Order> order =
        clauses.sortKeys().stream()
            .map(key -> order(key, sorted.column(key.expression())))
            .toList();
    Stream.concat(needs(shown).stream(), needs(sorted).stream()).forEach(this::checkStatement);
    Rows rows = rows(needs(shown));
    for (ColumnRequirement need : needs(sorted)) {
      if (!fits(need, rows)) {
        throw need.refused(
            "but %s. ORDER BY does not choose the rows: add it as a column, AS \"\" to hide it."
                .formatted(described(rows)));
      }
    }
    return new Selection(columns, rows, order, clauses.limit());
  }

  /** Under RESUME, a row of any kind belongs to one record. */
  private List<ColumnRequirement> needs(ColumnBuilder columns) {
    boolean resumed = clauses.get(ResumeContext.class).isPresent();
    return columns.needs().stream()
        .filter(need -> !resumed || need.kind() != ColumnRequirement.Kind.RECORD)
        .toList();
  }

  static Selection.Order order(SortKeyContext key, Expression expression) {
    if (expression instanceof Expression.NumberLiteral) {
      throw Source.error(
          ErrorCode.COLUMNS, key, "ORDER BY takes a column or its name, not a number.");
    }
    return new Selection.Order(expression, key.DESC() != null, Source.place(key));
  }

  private void checkStatement(ColumnRequirement need) {
    if (need.kind() == ColumnRequirement.Kind.SCENARIOS
        && clauses.get(CompareContext.class).isEmpty()) {
      throw need.refused("and needs a COMPARE clause. A cost of that name goes in quotes.");
    }
    if ((need.kind() == ColumnRequirement.Kind.CASES
            || need.kind() == ColumnRequirement.Kind.RECORD)
        && !measured) {
      throw need.refused(
          "and is a column of MEASURE%s. A cost of that name goes in quotes."
              .formatted(need.kind() == ColumnRequirement.Kind.RECORD ? " and RESUME" : ""));
    }
  }

  private Rows rows(List<ColumnRequirement> needs) {
    Optional<GroupByContext> groupBy = clauses.get(GroupByContext.class);
    if (groupBy.isEmpty()) {
      if (needs.stream().anyMatch(need -> need.kind() == ColumnRequirement.Kind.RECORD)) {
        keys = List.of(Expression.Field.RECORD);
      }
      return chosenBy(needs);
    }
    GroupKeys written = new GroupKeys(terms, groupBy.get(), aliases, measured);
    keys = written.values();
    Rows grouped = written.rows();
    boolean steps = needs.stream().anyMatch(need -> need.kind() == ColumnRequirement.Kind.STEP);
    Rows rows = grouped == Rows.STATES && steps ? Rows.STEPS_OF_BEST_PATH : grouped;
    for (ColumnRequirement need : needs) {
      if (!fits(need, rows)) {
        throw need.refused(
            "but under %s %s.".formatted(Source.text(groupBy.get()), described(rows)));
      }
    }
    return rows;
  }

  private boolean fits(ColumnRequirement need, Rows rows) {
    return need.kind() == ColumnRequirement.Kind.RECORD
        ? perRecord()
        : need.kind().rows().contains(rows);
  }

  /** The coarsest rows that can show every column. Only GROUP BY asks for every path's steps. */
  private static Rows chosenBy(List<ColumnRequirement> needs) {
    Map<ColumnRequirement.Kind, ColumnRequirement> kinds = new LinkedHashMap<>();
    needs.forEach(need -> kinds.putIfAbsent(need.kind(), need));
    List<Rows> possible = new ArrayList<>(List.of(Rows.values()));
    possible.remove(Rows.STEPS_OF_EVERY_PATH);
    if (!kinds.containsKey(ColumnRequirement.Kind.STEP)) {
      possible.remove(Rows.STEPS_OF_BEST_PATH);
    }
    ColumnRequirement narrowest = null;
    for (ColumnRequirement need : kinds.values()) {
      boolean narrowed = possible.retainAll(need.kind().rows());
      if (possible.isEmpty() && narrowest != null) {
        boolean steps =
            Stream.of(need, narrowest)
                .allMatch(each -> each.kind().rows().contains(Rows.STEPS_OF_EVERY_PATH));
        throw need.refused(
            "but %s, so they cannot share a row.%s"
                .formatted(narrowest.explained(), steps ? BY_STEP : ""));
      }
      narrowest = narrowed ? need : narrowest;
    }
    return possible.get(0);
  }

  private String described(Rows rows) {
    return switch (rows) {
      case TOTAL -> perRecord() ? "a row is one case" : "a row is a total";
      case STATES -> "a row is one state";
      case TRANSITIONS -> "a row is one transition";
      case STEPS_OF_BEST_PATH, STEPS_OF_EVERY_PATH -> "a row is one step of a path";
      case PATHS -> "a row is one path";
    };
  }
}
