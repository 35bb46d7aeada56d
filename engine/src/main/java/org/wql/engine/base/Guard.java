package org.wql.engine.base;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A parsed condition, or a part of one. */
public sealed interface Guard {

  /** A Double, a String or a Boolean. */
  record Literal(Object value) implements Guard {}

  record Variable(String name) implements Guard {}

  /** A function's name is in lower case. It need not be known. */
  record Call(String function, List<Guard> arguments) implements Guard {
    public Call {
      arguments = List.copyOf(arguments);
    }

    public boolean isOccurrence() {
      return arguments.isEmpty() && (function.equals("occurence") || function.equals("occurrence"));
    }
  }

  record Arithmetic(Operator operator, Guard left, Guard right) implements Guard {}

  record Compare(Comparison comparison, Guard left, Guard right) implements Guard {}

  record Not(Guard operand) implements Guard {}

  record And(Guard left, Guard right) implements Guard {}

  record Or(Guard left, Guard right) implements Guard {}

  /** The parts directly below this one. */
  default List<Guard> parts() {
    if (this instanceof Call call) {
      return call.arguments();
    } else if (this instanceof Arithmetic arithmetic) {
      return List.of(arithmetic.left(), arithmetic.right());
    } else if (this instanceof Compare compare) {
      return List.of(compare.left(), compare.right());
    } else if (this instanceof And and) {
      return List.of(and.left(), and.right());
    } else if (this instanceof Or or) {
      return List.of(or.left(), or.right());
    }
    return this instanceof Not not ? List.of(not.operand()) : List.of();
  }

  /** This part and every part within it. */
  default Stream<Guard> tree() {
    List<Guard> all = new ArrayList<>(List.of(this));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(all.get(i).parts());
    }
    return all.stream();
  }

  /** The names of the variables that it reads. */
  default Stream<String> variables() {
    return tree().filter(Variable.class::isInstance).map(part -> ((Variable) part).name());
  }

  default boolean countsVisits() {
    return (this instanceof Call call && call.isOccurrence())
        || parts().stream().anyMatch(Guard::countsVisits);
  }
}
