package org.wql.engine.query.find;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;

/** Compiles the columns and rules of one alternative. Null is unknown, as in Kleene's logic. */
final class FormulaEvaluator {
  /** A compiled formula. The member is the element that an aggregate is counting. */
  interface Term {
    @Nullable Object value(Match match, @Nullable Object member);
  }

  private final SearchContext search;
  private final Conjunction conjunction;
  private final Set<PatternVariable> scope;

  /** A variable outside the scope belongs to another alternative, and is unknown. */
  FormulaEvaluator(SearchContext search, Conjunction conjunction, Set<PatternVariable> scope) {
    this.search = search;
    this.conjunction = conjunction;
    this.scope = scope;
  }

  Term compile(Formula formula) {
    if (formula instanceof Formula.FixedValue literal) {
      return (match, member) -> literal.value();
    } else if (formula instanceof Formula.Bound bound) {
      int slot = search.slot(bound.variable());
      return scope.contains(bound.variable())
          ? (match, member) -> match.get(slot)
          : (match, member) -> null;
    } else if (formula == Formula.Given.WORKFLOW) {
      return (match, member) ->
          WorkflowAnchors.isNowhere(match.indexed()) ? null : match.indexed().workflow();
    } else if (formula instanceof Formula.Attribute attribute) {
      Term owner = compile(attribute.owner());
      return (match, member) ->
          search.attributes().of(match, owner.value(match, member), attribute.name());
    } else if (formula instanceof Formula.Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (formula instanceof Formula.Probability probability) {
      return probability(probability);
    }
    return formula == Formula.Given.MEMBER ? (match, member) -> member : operation(formula);
  }

  private Term operation(Formula formula) {
    if (formula instanceof Formula.Calculation arithmetic) {
      return binary(
          arithmetic.left(),
          arithmetic.right(),
          (match, left, right) -> Operands.apply(arithmetic.operator(), left, right));
    } else if (formula instanceof Formula.Relation compare) {
      return binary(
          compare.left(),
          compare.right(),
          (match, left, right) ->
              new Operands(match, search).compare(compare.comparison(), left, right));
    } else if (formula instanceof Formula.Like like) {
      return binary(
          like.text(),
          like.pattern(),
          (match, left, right) -> new Operands(match, search).like(left, right));
    } else if (formula instanceof Formula.Both and) {
      return junction(and.left(), and.right(), false);
    } else if (formula instanceof Formula.OneOf or) {
      return junction(or.left(), or.right(), true);
    }
    Term operand = compile(((Formula.Negation) formula).operand());
    return (match, member) ->
        operand.value(match, member) instanceof Boolean truth ? (Object) !truth : null;
  }

  private interface Operation {
    @Nullable Object apply(Match match, Object left, Object right);
  }

  private Term binary(Formula first, Formula second, Operation operation) {
    Term left = compile(first);
    Term right = compile(second);
    return (match, member) -> {
      search.budget().spend(8);
      Object one = left.value(match, member);
      Object other = right.value(match, member);
      return one == null || other == null ? null : operation.apply(match, one, other);
    };
  }

  private Term junction(Formula first, Formula second, Boolean decisive) {
    Term left = compile(first);
    Term right = compile(second);
    return (match, member) -> {
      Object one = left.value(match, member);
      Object other = decisive.equals(one) ? one : right.value(match, member);
      return decisive.equals(other) || (one instanceof Boolean && other instanceof Boolean)
          ? other
          : null;
    };
  }

  private Term aggregate(Formula.Aggregate aggregate) {
    Term members = compile(aggregate.members());
    Formula argument = Objects.requireNonNullElse(aggregate.argument(), Formula.Given.MEMBER);
    // Like DMQL, it goes over the members that have the attribute, not over a 0 for the others.
    Term each =
        argument instanceof Formula.Attribute attribute && attribute.owner() == Formula.Given.MEMBER
            ? (match, member) -> search.attributes().stated(match, member, attribute.name())
            : compile(argument);
    return (match, member) -> {
      List<Object> values = new ArrayList<>();
      for (Object one : Operands.items(members.value(match, member))) {
        search.budget().spend(8);
        values.addAll(Operands.items(each.value(match, one)));
      }
      return Operands.aggregate(aggregate.function(), values);
    };
  }

  private Term probability(Formula.Probability formula) {
    List<PatternVariable> ends = formula.ends();
    List<Pattern.Way> ways =
        conjunction
            .all(Pattern.Way.class)
            .filter(way -> ends.isEmpty() || ends.equals(List.of(way.from(), way.to())))
            .toList();
    if (ways.size() > 1) {
      throw new WqlException(
          ErrorCode.COLUMNS,
          formula.place(),
          "The pattern has several ways. Say which one is meant by its ends, as in probability(@a, @b).");
    } else if (ways.isEmpty() && ends.isEmpty()) {
      throw new WqlException(
          ErrorCode.COLUMNS,
          formula.place(),
          "probability needs a way such as a // b outside NOT, in each alternative. Or name two states: probability(@a, @b).");
    } else if (!scope.containsAll(ends)) {
      return (match, member) -> null;
    }
    Pattern.Way way =
        ways.isEmpty()
            ? new Pattern.Way(ends.get(0), ends.get(1), List.of(), List.of(), null)
            : ways.get(0);
    if (!way.via().isEmpty() || way.listing() != null) {
      search.warn(
          "probability is about the two ends of a way and its WITHOUT list, not about VIA or a single PATH.");
    }
    PathConstraint part = new PathConstraint(way, search);
    int from = search.slot(way.from());
    int to = search.slot(way.to());
    return (match, member) ->
        match.get(from) instanceof Integer first && match.get(to) instanceof Integer second
            ? search.chances().of(match.indexed(), first, second, part.restriction(match).avoided())
            : null;
  }
}
