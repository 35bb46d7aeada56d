package org.wql.engine.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.Operator;
import org.wql.engine.base.SourcePosition;

/** A column or a rule of FIND, or a part of one. */
public sealed interface Formula {
  /** A Double, a String or a Boolean. */
  record FixedValue(Object value) implements Formula {}

  record Bound(PatternVariable variable) implements Formula {}

  /** What a formula can speak of without a variable. */
  enum Given implements Formula {
    WORKFLOW,
    /** Within an aggregate, the element that is being counted. */
    MEMBER
  }

  record Attribute(Formula owner, Ref name) implements Formula {}

  /** Of the members themselves, if it has no argument. */
  record Aggregate(Function function, Formula members, @Nullable Formula argument)
      implements Formula {
    /** What it works out. */
    public enum Function {
      COUNT,
      MAX,
      MIN,
      AVG,
      SUM
    }
  }

  /**
   * The chance that a run passes two states in order: the given two, or the ends of the one way.
   */
  record Probability(List<PatternVariable> ends, SourcePosition place) implements Formula {}

  record Calculation(Operator operator, Formula left, Formula right) implements Formula {}

  record Relation(Comparison comparison, Formula left, Formula right) implements Formula {}

  record Like(Formula text, Formula pattern) implements Formula {}

  record Negation(Formula operand) implements Formula {}

  record Both(Formula left, Formula right) implements Formula {}

  record OneOf(Formula left, Formula right) implements Formula {}

  /** This formula and every formula within it. */
  default Stream<Formula> tree() {
    List<Formula> all = new ArrayList<>(List.of(this));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(parts(all.get(i)));
    }
    return all.stream();
  }

  private static List<? extends Formula> parts(Formula formula) {
    if (formula instanceof Attribute attribute) {
      return List.of(attribute.owner());
    } else if (formula instanceof Aggregate aggregate) {
      return Stream.of(aggregate.members(), aggregate.argument()).filter(Objects::nonNull).toList();
    } else if (formula instanceof Probability probability) {
      return probability.ends().stream().map(Bound::new).toList();
    } else if (formula instanceof Calculation arithmetic) {
      return List.of(arithmetic.left(), arithmetic.right());
    } else if (formula instanceof Relation compare) {
      return List.of(compare.left(), compare.right());
    } else if (formula instanceof Like like) {
      return List.of(like.text(), like.pattern());
    } else if (formula instanceof Both and) {
      return List.of(and.left(), and.right());
    } else if (formula instanceof OneOf or) {
      return List.of(or.left(), or.right());
    }
    return formula instanceof Negation not ? List.of(not.operand()) : List.of();
  }
}
