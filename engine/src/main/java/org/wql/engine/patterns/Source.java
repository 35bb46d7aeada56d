package org.wql.engine.patterns;

import java.util.Set;
import java.util.function.Function;
import org.wql.engine.plan.Variable;

/**
 * One way to find the values of a variable.
 *
 * @param needs the variables that must be bound first
 * @param expected a guess at the number of values
 * @param givesStates whether every value is a state
 */
record Source(
    Variable variable,
    Set<Variable> needs,
    double expected,
    boolean givesStates,
    Function<Match, Cursor> open) {}
