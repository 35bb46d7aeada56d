package org.wql.translator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Operator;
import org.wql.translator.grammar.WqlParser.ComparatorContext;
import org.wql.translator.grammar.WqlParser.ComparisonContext;
import org.wql.translator.grammar.WqlParser.ConjunctionContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.GroupContext;
import org.wql.translator.grammar.WqlParser.MatchedContext;
import org.wql.translator.grammar.WqlParser.NumberContext;
import org.wql.translator.grammar.WqlParser.OperandContext;
import org.wql.translator.grammar.WqlParser.PrimaryContext;
import org.wql.translator.grammar.WqlParser.ProductContext;
import org.wql.translator.grammar.WqlParser.SumContext;

/**
 * Folds the operators of an expression, which columns, guards and rules share. A depth counts the
 * levels of the result above a part.
 */
abstract class ExpressionBuilder<T> {
  final Terms terms;

  ExpressionBuilder(Terms terms) {
    this.terms = terms;
  }

  abstract T or(T left, T right, ParserRuleContext tree);

  abstract T and(T left, T right, ParserRuleContext tree);

  abstract T not(T operand, ParserRuleContext tree);

  abstract T compare(ComparatorContext comparator, T left, T right);

  abstract T arithmetic(Operator operator, T left, T right, ParserRuleContext tree);

  abstract T number(double value);

  /** Anything but a number or a bracket. */
  abstract T primary(PrimaryContext tree, int depth);

  boolean readsPatterns() {
    return false;
  }

  final T build(ExpressionContext tree) {
    return build(tree, 0);
  }

  final T build(ExpressionContext tree, int depth) {
    List<T> operands = new ArrayList<>();
    for (ConjunctionContext operand : tree.conjunction()) {
      operands.add(conjunction(operand, depth));
    }
    return NestingLimit.balanced(operands, (left, right) -> or(left, right, tree));
  }

  private T conjunction(ConjunctionContext tree, int depth) {
    List<T> operands = new ArrayList<>();
    for (ComparisonContext operand : tree.comparison()) {
      operands.add(comparison(operand, depth));
    }
    return NestingLimit.balanced(operands, (left, right) -> and(left, right, tree));
  }

  private T comparison(ComparisonContext tree, int depth) {
    int below = terms.deeper(depth, tree.negations.size(), tree);
    T result = sum(tree.sum(0), below);
    if (tree.comparator() != null) {
      result = compare(tree.comparator(), result, sum(tree.sum(1), below));
    }
    for (int i = 0; i < tree.negations.size(); i++) {
      result = not(result, tree);
    }
    return result;
  }

  final T sum(SumContext tree, int depth) {
    int below = terms.deeper(depth, tree.operators.size(), tree);
    List<ProductContext> operands = tree.product();
    T result = product(operands.get(0), below);
    for (int i = 1; i < operands.size(); i++) {
      T right = product(operands.get(i), below);
      result = arithmetic(operator(tree.operators.get(i - 1)), result, right, tree);
    }
    return result;
  }

  private T product(ProductContext tree, int depth) {
    int below = terms.deeper(depth, tree.operators.size(), tree);
    List<OperandContext> operands = tree.operand();
    T result = operand(operands.get(0), below);
    for (int i = 1; i < operands.size(); i++) {
      T right = operand(operands.get(i), below);
      result = arithmetic(operator(tree.operators.get(i - 1)), result, right, tree);
    }
    return result;
  }

  private T operand(OperandContext tree, int depth) {
    boolean negative =
        tree.signs.stream().filter(sign -> sign.getText().equals("-")).count() % 2 == 1;
    PrimaryContext primary = tree.primary();
    if (primary instanceof NumberContext) {
      double value = Terms.quantity(primary.getText(), Source.place(primary)).value();
      return number(negative ? 0 - value : value);
    }
    if (primary instanceof MatchedContext && !readsPatterns()) {
      throw Source.error(ErrorCode.SYNTAX, primary, "A variable with @ belongs to FIND.");
    }
    T result =
        primary instanceof GroupContext group
            ? build(group.expression(), depth)
            : primary(primary, depth);
    return negative ? arithmetic(Operator.MINUS, number(0), result, tree) : result;
  }

  private static Operator operator(Token symbol) {
    return Arrays.stream(Operator.values())
        .filter(operator -> operator.symbol().equals(symbol.getText()))
        .findFirst()
        .orElseThrow();
  }

  static Comparison comparison(ComparatorContext tree) {
    return switch (tree.getText()) {
      case "=", "==" -> Comparison.EQUAL;
      case "<" -> Comparison.LESS;
      case "<=" -> Comparison.AT_MOST;
      case ">" -> Comparison.GREATER;
      case ">=" -> Comparison.AT_LEAST;
      case "/=", "!=", "<>" -> Comparison.NOT_EQUAL;
      default -> throw Source.error(ErrorCode.SYNTAX, tree, "LIKE belongs to the rules of FIND.");
    };
  }
}
