package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.wql.engine.plan.PatternVariable;

/**
 * A condition on a match. The planner either tests it once its variables are bound, or takes one of
 * them from one of its sources, whose values all pass.
 *
 * @param test is given the variables that are bound when it runs
 */
record Constraint(
    Set<PatternVariable> needs,
    Function<Set<PatternVariable>, Predicate<Match>> test,
    List<ValueSource> sources) {
  static Constraint of(Set<PatternVariable> needs, Predicate<Match> test, ValueSource... sources) {
    return new Constraint(needs, bound -> test, List.of(sources));
  }

  static Set<PatternVariable> setOf(PatternVariable... variables) {
    return new HashSet<>(Arrays.asList(variables));
  }
}
