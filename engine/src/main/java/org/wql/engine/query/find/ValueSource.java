package org.wql.engine.query.find;

import java.util.Set;
import java.util.function.Function;
import org.wql.engine.plan.PatternVariable;

/**
 * One way to find the values of a variable.
 *
 * @param needs the variables that must be bound first
 * @param expected a guess at the number of values
 * @param givesStates whether every value is a state
 */
record ValueSource(
    PatternVariable variable,
    Set<PatternVariable> needs,
    double expected,
    boolean givesStates,
    Function<Match, ValueCursor> open) {}
