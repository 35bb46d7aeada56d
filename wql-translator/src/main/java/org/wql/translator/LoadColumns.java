package org.wql.translator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Selection;
import org.wql.translator.grammar.WqlParser.ColumnContext;
import org.wql.translator.grammar.WqlParser.ColumnsContext;
import org.wql.translator.grammar.WqlParser.CompareContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.GroupByContext;
import org.wql.translator.grammar.WqlParser.SortKeyContext;

/** Builds the columns of a query under load, and checks that they go together. */
final class LoadColumns {
  private static final Map<String, Expression> WORDS =
      Map.of(
          "waiting", new Expression.Amount(Measure.WAITING),
          "resource", Expression.LoadField.RESOURCE,
          "stream", Expression.LoadField.STREAM,
          "hourofweek", Expression.LoadField.HOUR_OF_WEEK,
          "size", Expression.LoadField.SIZE,
          "load", Expression.LoadField.LOAD,
          "utilization", Expression.LoadField.UTILIZATION,
          "utilisation", Expression.LoadField.UTILIZATION,
          "queue", Expression.LoadField.QUEUE,
          "occupancy", Expression.LoadField.OCCUPANCY);

  private static final Set<Expression> OF_STATES =
      Set.of(
          Expression.Field.NODE,
          Expression.Field.NODE_NAME,
          Expression.Field.NODE_URI,
          Expression.Field.NODE_COMPACT,
          Expression.Field.NODE_TYPE,
          Expression.Field.NODE_PARENT,
          Expression.Field.VISITS);

  private final Terms terms;
  private final Clauses clauses;
  private LoadQuery.Grouping grouping = LoadQuery.Grouping.TOTAL;

  LoadColumns(Terms terms, Clauses clauses) {
    this.terms = terms;
    this.clauses = clauses;
  }

  static List<String> words() {
    return List.of("waiting", "stream", "hourOfWeek", "utilization", "queue", "occupancy");
  }

  ColumnBuilder builder(Map<String, Expression> aliases) {
    return new ColumnBuilder(terms, aliases).knowing(WORDS);
  }

  /** That of the selection that was built. */
  LoadQuery.Grouping grouping() {
    return grouping;
  }

  Selection selection(ColumnsContext tree) {
    List<Selection.Column> columns = new ArrayList<>();
    Map<String, Expression> aliases = new HashMap<>();
    Map<ParserRuleContext, Expression> written = new LinkedHashMap<>();
    ColumnNames names = new ColumnNames(terms);
    for (ColumnContext column : tree.column()) {
      Expression expression = builder(Map.of()).build(column.expression());
      String name = names.next(column);
      columns.add(new Selection.Column(name, expression, Source.place(column)));
      written.put(column.expression(), expression);
      if (column.AS() != null) {
        aliases.put(name, expression);
      }
    }
    grouping = chosen(written.values());
    List<Selection.Order> order = new ArrayList<>();
    for (SortKeyContext key : clauses.sortKeys()) {
      Expression expression = builder(aliases).build(key.expression());
      order.add(SelectionBuilder.order(key, expression));
      written.put(key.expression(), expression);
    }
    written.forEach((column, expression) -> require(expression, grouping, column));
    Selection.Rows rows =
        grouping == LoadQuery.Grouping.STATE ? Selection.Rows.STATES : Selection.Rows.TOTAL;
    return new Selection(columns, rows, order, clauses.limit());
  }

  private LoadQuery.Grouping chosen(Collection<Expression> columns) {
    Set<Expression> keys = columns.stream().flatMap(Expression::leaves).collect(Collectors.toSet());
    for (ExpressionContext key :
        clauses.get(GroupByContext.class).map(GroupByContext::expression).orElse(List.of())) {
      keys.add(
          switch (Source.folded(key)) {
            case "node", "state" -> Expression.Field.NODE;
            case "resource", "stream", "hourofweek" ->
                requireNonNull(WORDS.get(Source.folded(key)));
            default ->
                throw Source.error(
                    ErrorCode.COLUMNS,
                    key,
                    "Under load, GROUP BY takes state, resource, stream or hourOfWeek.");
          });
    }
    boolean resource =
        Stream.of(
                Expression.LoadField.RESOURCE,
                Expression.LoadField.SIZE,
                Expression.LoadField.LOAD,
                Expression.LoadField.UTILIZATION)
            .anyMatch(keys::contains);
    if (keys.stream().anyMatch(OF_STATES::contains)) {
      return LoadQuery.Grouping.STATE;
    } else if (keys.contains(Expression.LoadField.STREAM)) {
      return LoadQuery.Grouping.STREAM;
    } else if (keys.contains(Expression.LoadField.HOUR_OF_WEEK)) {
      return resource ? LoadQuery.Grouping.RESOURCE_AND_HOUR : LoadQuery.Grouping.HOUR;
    }
    return resource ? LoadQuery.Grouping.RESOURCE : LoadQuery.Grouping.TOTAL;
  }

  /** Refuses a column that such rows cannot show. */
  void require(Expression column, LoadQuery.Grouping rows, ParserRuleContext tree) {
    if ((ColumnEvaluator.hasDelta(column) || column == Expression.Field.SCENARIO)
        && clauses.get(CompareContext.class).isEmpty()) {
      throw Source.error(
          ErrorCode.COLUMNS,
          tree,
          Source.text(tree) + " compares scenarios, and needs a COMPARE clause.");
    }
    if (!(column instanceof Expression.LoadField)
        && column.leaves().anyMatch(LoadColumns::isName)) {
      throw Source.error(
          ErrorCode.COLUMNS,
          tree,
          Source.text(tree) + " needs numbers, but has a column that is not one.");
    }
    if (!column.leaves().allMatch(leaf -> fits(leaf, rows))) {
      throw Source.error(
          ErrorCode.COLUMNS,
          tree,
          "%s does not go with these rows. Under load, %s. A cost of such a name goes in quotes."
              .formatted(Source.text(tree), described(rows)));
    }
  }

  static boolean isName(Expression leaf) {
    return leaf == Expression.LoadField.RESOURCE || leaf == Expression.LoadField.STREAM;
  }

  static boolean fits(Expression leaf, LoadQuery.Grouping rows) {
    boolean amount = leaf instanceof Expression.Amount || leaf == Expression.Field.COSTS;
    boolean ofCases =
        amount
            || ColumnDemand.statisticOf(leaf) != null
            || isOneOf(
                leaf,
                Expression.LoadField.OCCUPANCY,
                Expression.Field.REACH,
                Expression.Field.PROBABILITY);
    return leaf == Expression.Field.SCENARIO
        || switch (rows) {
          case TOTAL -> ofCases;
          case STREAM -> ofCases || leaf == Expression.LoadField.STREAM;
          case HOUR ->
              amount
                  || leaf instanceof Expression.Chance
                  || isOneOf(
                      leaf, Expression.LoadField.HOUR_OF_WEEK, Expression.LoadField.OCCUPANCY);
          case STATE ->
              amount
                  || OF_STATES.contains(leaf)
                  || isOneOf(leaf, Expression.Field.PROBABILITY, Expression.LoadField.QUEUE);
          case RESOURCE ->
              isOneOf(
                  leaf,
                  Expression.LoadField.RESOURCE,
                  Expression.LoadField.SIZE,
                  Expression.LoadField.LOAD,
                  Expression.LoadField.UTILIZATION,
                  Expression.LoadField.QUEUE,
                  new Expression.Amount(Measure.WAITING),
                  new Expression.Amount(Measure.PAY));
          case RESOURCE_AND_HOUR ->
              isOneOf(
                  leaf,
                  Expression.LoadField.RESOURCE,
                  Expression.LoadField.HOUR_OF_WEEK,
                  Expression.LoadField.UTILIZATION,
                  Expression.LoadField.QUEUE);
        };
  }

  private static boolean isOneOf(Expression leaf, Expression... columns) {
    return Arrays.asList(columns).contains(leaf);
  }

  private static String described(LoadQuery.Grouping rows) {
    String cases = "time, waiting, costs, their percentiles and probabilities, occupancy and reach";
    return switch (rows) {
      case TOTAL ->
          "a total has " + cases + ", and other rows need node, resource, stream or hourOfWeek";
      case STREAM -> "a stream has " + cases;
      case HOUR -> "an hour has time, waiting, costs, their probabilities, and occupancy";
      case STATE -> "a state has visits, probability, time, waiting, costs and queue";
      case RESOURCE -> "a resource has size, load, utilization, queue, waiting and cost";
      case RESOURCE_AND_HOUR -> "an hour of a resource has utilization and queue";
    };
  }
}
