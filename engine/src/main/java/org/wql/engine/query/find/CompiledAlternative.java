package org.wql.engine.query.find;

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
record CompiledAlternative(
    BitSet candidates,
    List<JoinPlan> plans,
    List<FormulaEvaluator.Term> terms,
    MatchDrawing drawing,
    Function<Match, Object> identity) {}
