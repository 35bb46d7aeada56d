package org.wql.engine.patterns;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/**
 * One alternative of a pattern, ready to run.
 *
 * @param candidates the positions of the workflows that the index does not rule out
 * @param plans between them, they find each match once
 * @param terms the columns, then the sort keys
 * @param identity equal for matches of two alternatives that are the same match
 */
record Alternative(
    BitSet candidates,
    List<Plan> plans,
    List<Evaluator.Term> terms,
    Drawing drawing,
    Function<Match, Object> identity) {}
