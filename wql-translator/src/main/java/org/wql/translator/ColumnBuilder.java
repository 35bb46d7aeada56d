package org.wql.translator;

import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.Operator;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Expression.Field;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.CallContext;
import org.wql.translator.grammar.WqlParser.ComparatorContext;
import org.wql.translator.grammar.WqlParser.ComparisonContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.IdentifierContext;
import org.wql.translator.grammar.WqlParser.ParameterContext;
import org.wql.translator.grammar.WqlParser.PrimaryContext;
import org.wql.translator.grammar.WqlParser.SumContext;

/** Builds one column or sort key of an estimate. */
class ColumnBuilder extends ExpressionBuilder<Expression> {
  private static final Map<String, Field> FIELDS =
      Map.ofEntries(
          Map.entry("costs", Field.COSTS),
          Map.entry("node", Field.NODE),
          Map.entry("name(node)", Field.NODE_NAME),
          Map.entry("uri(node)", Field.NODE_URI),
          Map.entry("compact(node)", Field.NODE_COMPACT),
          Map.entry("pos(node)", Field.NODE_POS),
          Map.entry("type(node)", Field.NODE_TYPE),
          Map.entry("parent(node)", Field.NODE_PARENT),
          Map.entry("visits", Field.VISITS),
          Map.entry("edge", Field.EDGE),
          Map.entry("name(edge)", Field.EDGE),
          Map.entry("uri(edge)", Field.EDGE_URI),
          Map.entry("source(edge)", Field.EDGE_SOURCE),
          Map.entry("target(edge)", Field.EDGE_TARGET),
          Map.entry("path", Field.PATH),
          Map.entry("compact(path)", Field.PATH_COMPACT),
          Map.entry("uri(path)", Field.PATH_URI),
          Map.entry("probability", Field.PROBABILITY),
          Map.entry("probability(path)", Field.PROBABILITY),
          Map.entry("probability(node)", Field.PROBABILITY),
          Map.entry("probability(edge)", Field.PROBABILITY),
          Map.entry("scenario", Field.SCENARIO),
          Map.entry("record", Field.RECORD),
          Map.entry("cases", Field.CASES),
          Map.entry("started", Field.STARTED),
          Map.entry("reach", Field.REACH));
  private static final Set<Field> NUMBERS =
      Set.of(
          Field.NODE_POS, Field.VISITS, Field.PROBABILITY, Field.CASES, Field.STARTED, Field.REACH);
  private static final List<String> FUNCTIONS = List.of("percentile", "median", "stddev", "delta");

  private final Map<String, Expression> aliases;
  private final List<ColumnRequirement> needs = new ArrayList<>();
  private Map<String, Expression> furtherColumns = Map.of();

  ColumnBuilder(Terms terms, Map<String, Expression> aliases) {
    super(terms);
    this.aliases = aliases;
  }

  static List<String> words() {
    return Stream.of(FIELDS.keySet(), FUNCTIONS, List.of("time"))
        .flatMap(Collection::stream)
        .sorted()
        .toList();
  }

  /** Makes more words, in lower case, mean columns of their own and not costs. */
  ColumnBuilder knowing(Map<String, Expression> columns) {
    furtherColumns = columns;
    return this;
  }

  /** A whole column or key. */
  Expression column(ExpressionContext tree) {
    return build(tree);
  }

  /** What the expressions built so far ask of the query. */
  List<ColumnRequirement> needs() {
    return needs;
  }

  @Override
  Expression or(Expression left, Expression right, ParserRuleContext tree) {
    throw noCondition(tree);
  }

  @Override
  Expression and(Expression left, Expression right, ParserRuleContext tree) {
    throw noCondition(tree);
  }

  @Override
  Expression not(Expression operand, ParserRuleContext tree) {
    throw noCondition(tree);
  }

  @Override
  Expression compare(ComparatorContext comparator, Expression left, Expression right) {
    throw noCondition(comparator);
  }

  private static WqlException noCondition(ParserRuleContext tree) {
    return error(
        tree,
        "A column is not a condition. For the chance of one, write probability(time <= 1 h).");
  }

  @Override
  Expression arithmetic(
      Operator operator, Expression left, Expression right, ParserRuleContext tree) {
    if (left instanceof Expression.NumberLiteral first
        && right instanceof Expression.NumberLiteral second) {
      double value = operator.apply(first.number(), second.number());
      if (Double.isFinite(value)) {
        return number(value);
      }
    }
    return new Expression.BinaryOperation(operator, numeric(left, tree), numeric(right, tree));
  }

  static Expression numeric(Expression operand, ParserRuleContext tree) {
    if (operand instanceof Field field && !NUMBERS.contains(field)) {
      throw error(tree, Source.text(tree) + " needs numbers, but has a column that is not one.");
    }
    return operand;
  }

  @Override
  Expression number(double value) {
    return new Expression.NumberLiteral(value);
  }

  @Override
  Expression primary(PrimaryContext tree, int depth) {
    if (tree instanceof CallContext call) {
      return call(call, terms.deeper(depth, 1, tree));
    } else if (tree instanceof IdentifierContext) {
      return identifier(tree);
    }
    Token token = tree.getStart();
    if (tree instanceof ParameterContext && !(terms.parameter(token) instanceof String)) {
      return number(terms.quantity(token).value());
    }
    String name = terms.text(token);
    return aliases.getOrDefault(name, new Expression.Amount(new Measure(name)));
  }

  private Expression identifier(PrimaryContext tree) {
    Expression aliased = aliases.getOrDefault(tree.getText(), furtherColumns.get(spelling(tree)));
    if (aliased != null) {
      return aliased;
    }
    String word = spelling(tree);
    return field(word, tree)
        .orElseGet(
            () ->
                new Expression.Amount(
                    word.equals("time") ? Measure.TIME : new Measure(tree.getText())));
  }

  /** A word in lower case, with the thesis's spelling for the paper's. */
  private static String spelling(ParserRuleContext tree) {
    String word = Source.folded(tree);
    return switch (word) {
      case "state" -> "node";
      case "instance" -> "record";
      default -> word;
    };
  }

  private Optional<Expression> field(String spelling, ParserRuleContext tree) {
    Field field = FIELDS.get(spelling);
    if (field != null) {
      ColumnRequirement.Kind.of(spelling).ifPresent(kind -> need(kind, tree));
    }
    return Optional.ofNullable(field);
  }

  final void need(ColumnRequirement.Kind kind, ParserRuleContext tree) {
    needs.add(new ColumnRequirement(kind, Source.text(tree), Source.place(tree)));
  }

  private Expression call(CallContext tree, int depth) {
    String function = Source.folded(tree.word());
    List<ExpressionContext> arguments = tree.expression();
    if (function.equals("delta")) {
      need(ColumnRequirement.Kind.SCENARIOS, tree);
      return new Expression.Delta(numeric(build(only(tree, "delta(cost)"), depth), tree));
    }
    Optional<Expression> field =
        arguments.size() == 1
            ? field(function + "(" + spelling(arguments.get(0)) + ")", tree)
            : Optional.empty();
    if (field.isPresent()) {
      return field.get();
    }
    return statistic(function, tree, depth);
  }

  /** Any call that is no built-in column. */
  Expression statistic(String function, CallContext tree, int depth) {
    need(statisticsNeed(), tree);
    return switch (function) {
      case "median" -> percentile(only(tree, "median(time)"), 50, depth);
      case "stddev" -> stddev(only(tree, "stddev(time)"), depth);
      case "percentile" -> percentile(tree, depth);
      case "probability" -> chance(only(tree, "probability(time <= 1 h)"), depth);
      default ->
          throw error(
              tree,
              "There is no column %s.%s"
                  .formatted(Source.text(tree), Suggestions.nearest(tree.getText(), calls())));
    };
  }

  ColumnRequirement.Kind statisticsNeed() {
    return ColumnRequirement.Kind.TOTAL;
  }

  Expression percentile(ExpressionContext operand, double rank, int depth) {
    return new Expression.Percentile(measure(operand, depth), rank);
  }

  Expression stddev(ExpressionContext operand, int depth) {
    return new Expression.Stddev(measure(operand, depth));
  }

  List<String> calls() {
    return Stream.concat(
            FIELDS.keySet().stream().filter(field -> field.endsWith(")")),
            Stream.of("percentile(time, 90)", "median(time)", "stddev(time)", "delta(time)"))
        .toList();
  }

  static ExpressionContext only(CallContext tree, String example) {
    if (tree.expression().size() != 1) {
      throw error(tree, "This function takes one argument, as in " + example + ".");
    }
    return tree.expression(0);
  }

  private Measure measure(ExpressionContext tree, int depth) {
    if (build(tree, depth) instanceof Expression.Amount amount) {
      return amount.measure();
    }
    throw error(tree, "Expected time or the name of a cost, not " + Source.text(tree) + ".");
  }

  private Expression percentile(CallContext tree, int depth) {
    if (tree.expression().size() == 2
        && build(tree.expression(1), depth) instanceof Expression.NumberLiteral literal) {
      double rank =
          Quantity.parse(tree.expression(1).getText(), SourcePosition.NONE)
              .filter(Quantity::isPercent)
              .map(percent -> percent.number().doubleValue())
              .orElse(literal.number());
      if (rank >= 0 && rank <= 100) {
        return percentile(tree.expression(0), rank, depth);
      }
    }
    throw error(tree, "A percentile takes a rank from 0 to 100, as in percentile(time, 90).");
  }

  private Expression chance(ExpressionContext tree, int depth) {
    ComparisonContext test = tree.conjunction(0).comparison(0);
    if (test.getStop().equals(tree.getStop())
        && test.negations.isEmpty()
        && test.comparator() != null) {
      Comparison comparison = comparison(test.comparator());
      Expression left = side(test.sum(0), depth);
      Expression right = side(test.sum(1), depth);
      if (left instanceof Expression.Amount amount
          && right instanceof Expression.NumberLiteral bound) {
        return new Expression.Chance(amount.measure(), comparison, bound.number());
      }
      if (left instanceof Expression.NumberLiteral bound
          && right instanceof Expression.Amount amount) {
        return new Expression.Chance(amount.measure(), mirrored(comparison), bound.number());
      }
    }
    return chanceOfAnyCondition(tree, depth);
  }

  /** For a condition that does not just compare a time or cost with a number. */
  Expression chanceOfAnyCondition(ExpressionContext tree, int depth) {
    throw error(
        tree,
        "Expected path, or time or a cost compared with a number, as in probability(time <= 1 h).");
  }

  /** Here a parameter such as "1 h" is a number, not the name of a cost. */
  Expression side(SumContext tree, int depth) {
    Token first = tree.getStart();
    if (first.equals(tree.getStop()) && first.getType() == WqlLexer.PARAMETER) {
      if (terms.parameter(first) instanceof Temporal instant) {
        return new Expression.CaseValue(new Guard.Literal(instant.toString()));
      }
      Optional<Quantity> bound =
          Quantity.parse(terms.parameter(first).toString(), SourcePosition.NONE);
      if (bound.isPresent()) {
        return number(bound.get().value());
      }
    }
    return sum(tree, depth);
  }

  static Comparison mirrored(Comparison comparison) {
    return switch (comparison) {
      case LESS -> Comparison.GREATER;
      case AT_MOST -> Comparison.AT_LEAST;
      case GREATER -> Comparison.LESS;
      case AT_LEAST -> Comparison.AT_MOST;
      case EQUAL, NOT_EQUAL -> comparison;
    };
  }

  static WqlException error(ParserRuleContext tree, String message) {
    return Source.error(ErrorCode.COLUMNS, tree, message);
  }
}
