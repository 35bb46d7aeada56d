package org.wql.engine.patterns;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.wql.engine.plan.Variable;

/**
 * A condition on a match. The planner either tests it once its variables are bound, or takes one of
 * them from one of its sources, whose values all pass.
 *
 * @param test is given the variables that are bound when it runs
 */
record Constraint(
    Set<Variable> needs, Function<Set<Variable>, Predicate<Match>> test, List<Source> sources) {
  static Constraint of(Set<Variable> needs, Predicate<Match> test, Source... sources) {
    return new Constraint(needs, bound -> test, List.of(sources));
  }

  static Set<Variable> setOf(Variable... variables) {
    return new HashSet<>(Arrays.asList(variables));
  }
}
