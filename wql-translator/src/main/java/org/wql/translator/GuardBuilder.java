package org.wql.translator;

import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.wql.engine.base.Guard;
import org.wql.engine.base.Operator;
import org.wql.translator.grammar.WqlParser.CallContext;
import org.wql.translator.grammar.WqlParser.ComparatorContext;
import org.wql.translator.grammar.WqlParser.ParameterContext;
import org.wql.translator.grammar.WqlParser.PrimaryContext;
import org.wql.translator.grammar.WqlParser.StringContext;

/** Builds the guard of a transition. */
class GuardBuilder extends ExpressionBuilder<Guard> {
  GuardBuilder(Terms terms) {
    super(terms);
  }

  @Override
  Guard or(Guard left, Guard right, ParserRuleContext tree) {
    return new Guard.Or(left, right);
  }

  @Override
  Guard and(Guard left, Guard right, ParserRuleContext tree) {
    return new Guard.And(left, right);
  }

  @Override
  Guard not(Guard operand, ParserRuleContext tree) {
    return new Guard.Not(operand);
  }

  @Override
  Guard compare(ComparatorContext comparator, Guard left, Guard right) {
    return new Guard.Compare(comparison(comparator), left, right);
  }

  @Override
  Guard arithmetic(Operator operator, Guard left, Guard right, ParserRuleContext tree) {
    return new Guard.Arithmetic(operator, left, right);
  }

  @Override
  Guard number(double value) {
    return new Guard.Literal(value);
  }

  @Override
  Guard primary(PrimaryContext tree, int depth) {
    if (tree instanceof CallContext call) {
      return call(call, terms.deeper(depth, 1, tree));
    } else if (tree instanceof StringContext) {
      return new Guard.Literal(terms.text(tree.getStart()));
    } else if (tree instanceof ParameterContext) {
      return new Guard.Literal(terms.scalar(tree.getStart()));
    }
    return Terms.truthValue(tree)
        .<Guard>map(Guard.Literal::new)
        .orElseGet(() -> new Guard.Variable(tree.getText()));
  }

  /** {@code variable("Case type")} reads a variable whose name is no word. */
  private Guard call(CallContext tree, int depth) {
    String function = Source.folded(tree.word());
    List<Guard> arguments = tree.expression().stream().map(each -> build(each, depth)).toList();
    if (function.equals("variable")
        && arguments.size() == 1
        && arguments.get(0) instanceof Guard.Literal literal
        && literal.value() instanceof String name) {
      return new Guard.Variable(name);
    }
    return new Guard.Call(function, arguments);
  }
}
