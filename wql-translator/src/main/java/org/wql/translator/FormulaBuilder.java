package org.wql.translator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.antlr.v4.runtime.ParserRuleContext;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Operator;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.Formula.Aggregate;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Ref;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.AttributeContext;
import org.wql.translator.grammar.WqlParser.CallContext;
import org.wql.translator.grammar.WqlParser.ComparatorContext;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.IdentifierContext;
import org.wql.translator.grammar.WqlParser.MatchedContext;
import org.wql.translator.grammar.WqlParser.PrimaryContext;
import org.wql.translator.grammar.WqlParser.StringContext;
import org.wql.translator.grammar.WqlParser.WordContext;

/** Builds a column, a sort key or a rule of FIND. */
final class FormulaBuilder extends ExpressionBuilder<Formula> {
  private final PatternScope scope;
  private final Map<String, Formula> aliases;
  private int aggregates;

  FormulaBuilder(Terms terms, PatternScope scope, Map<String, Formula> aliases) {
    super(terms);
    this.scope = scope;
    this.aliases = aliases;
  }

  Formula rule(ExpressionContext tree) {
    return condition(build(tree), tree);
  }

  /** A bare attribute may be a flag. Anything else that is no condition could only be a slip. */
  private static Formula condition(Formula formula, ParserRuleContext tree) {
    boolean value =
        formula instanceof Formula.FixedValue literal
            ? !(literal.value() instanceof Boolean)
            : formula instanceof Formula.Calculation
                || formula instanceof Aggregate
                || formula instanceof Formula.Probability
                || formula instanceof Formula.Bound;
    if (value) {
      throw Source.error(ErrorCode.SYNTAX, tree, "Expected a condition, such as @a.time > 1 h.");
    }
    return formula;
  }

  @Override
  Formula or(Formula left, Formula right, ParserRuleContext tree) {
    return new Formula.OneOf(condition(left, tree), condition(right, tree));
  }

  @Override
  Formula and(Formula left, Formula right, ParserRuleContext tree) {
    return new Formula.Both(condition(left, tree), condition(right, tree));
  }

  @Override
  Formula not(Formula operand, ParserRuleContext tree) {
    return new Formula.Negation(condition(operand, tree));
  }

  @Override
  Formula compare(ComparatorContext comparator, Formula left, Formula right) {
    return comparator.LIKE() != null
        ? new Formula.Like(left, right)
        : new Formula.Relation(comparison(comparator), left, right);
  }

  @Override
  Formula arithmetic(Operator operator, Formula left, Formula right, ParserRuleContext tree) {
    return new Formula.Calculation(operator, left, right);
  }

  @Override
  boolean readsPatterns() {
    return true;
  }

  @Override
  Formula number(double value) {
    return new Formula.FixedValue(value);
  }

  @Override
  Formula primary(PrimaryContext tree, int depth) {
    if (tree instanceof MatchedContext matched) {
      return matched(matched, terms.deeper(depth, 1 + matched.attribute().size(), tree));
    } else if (tree instanceof CallContext call) {
      return call(call, terms.deeper(depth, 1, tree));
    } else if (tree instanceof IdentifierContext identifier) {
      terms.deeper(depth, identifier.word().size(), tree);
      return identifier(identifier);
    }
    return new Formula.FixedValue(
        tree instanceof StringContext
            ? terms.text(tree.getStart())
            : terms.scalar(tree.getStart()));
  }

  private Formula matched(MatchedContext tree, int depth) {
    Formula owner = new Formula.Bound(scope.variable(tree.getStart()));
    List<AttributeContext> names = tree.attribute();
    int attributes = tree.open == null ? names.size() : names.size() - 1;
    for (AttributeContext name : names.subList(0, attributes)) {
      owner = new Formula.Attribute(owner, terms.ref(name.getStart()));
    }
    if (tree.open == null) {
      return owner;
    }
    Aggregate.Function function = function(names.get(attributes));
    if (tree.expression() == null) {
      return new Aggregate(function, owner, null);
    }
    aggregates++;
    Formula argument = build(tree.expression(), depth);
    aggregates--;
    if (argument instanceof Formula.FixedValue literal && literal.value() instanceof String name) {
      argument = new Formula.Attribute(Formula.Given.MEMBER, Ref.name(name));
    }
    return new Aggregate(function, owner, argument);
  }

  private static Aggregate.Function function(AttributeContext name) {
    return Arrays.stream(Aggregate.Function.values())
        .filter(function -> function.name().equalsIgnoreCase(name.getText()))
        .findFirst()
        .orElseThrow(
            () ->
                Source.error(
                    ErrorCode.UNKNOWN_NAME,
                    name,
                    "There is no aggregate %s. There are count, max, min, avg and sum."
                        .formatted(name.getText())));
  }

  private Formula call(CallContext tree, int depth) {
    List<PatternVariable> ends = new ArrayList<>();
    for (ExpressionContext argument : tree.expression()) {
      if (build(argument, depth) instanceof Formula.Bound bound
          && bound.variable().sort() == PatternVariable.Sort.NODE) {
        ends.add(bound.variable());
      }
    }
    if (!Source.folded(tree.word()).equals("probability")
        || ends.size() != 2
        || tree.expression().size() != 2) {
      throw Source.error(
          ErrorCode.COLUMNS,
          tree,
          "FIND has no function %s. It has probability(@a, @b), and aggregates such as @g.outgoing.count()."
              .formatted(Source.text(tree)));
    }
    return new Formula.Probability(List.copyOf(ends), Source.place(tree));
  }

  private Formula identifier(IdentifierContext tree) {
    Optional<Formula> known =
        Terms.truthValue(tree)
            .<Formula>map(Formula.FixedValue::new)
            .or(() -> Optional.ofNullable(aliases.get(tree.getText())));
    if (known.isPresent()) {
      return known.get();
    } else if (aggregates > 0) {
      return attributes(Formula.Given.MEMBER, tree.word());
    } else if (tree.getStart().getType() == WqlLexer.WORKFLOW) {
      return attributes(Formula.Given.WORKFLOW, tree.word().subList(1, tree.word().size()));
    } else if (Source.folded(tree).equals("probability")) {
      return new Formula.Probability(List.of(), Source.place(tree));
    }
    throw Source.error(
        ErrorCode.COLUMNS,
        tree,
        "FIND does not know %s. It has workflow, probability, variables such as @a and their attributes such as @a.time. Text goes in quotes."
            .formatted(tree.getText()));
  }

  private Formula attributes(Formula start, List<WordContext> names) {
    Formula owner = start;
    for (WordContext name : names) {
      owner = new Formula.Attribute(owner, terms.ref(name.getStart()));
    }
    return owner;
  }
}
