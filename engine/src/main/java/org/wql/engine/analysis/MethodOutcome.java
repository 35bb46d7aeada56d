package org.wql.engine.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/**
 * A solution, and how it came about.
 *
 * @param reason why its method ran
 * @param reach the probability of getting to the end unsteered, if that was found on the way
 * @param coverage the probability that its sums cover
 * @param steered the states at which steering changed a choice
 */
public record MethodOutcome(
    Solution solution,
    String reason,
    @Nullable Figure reach,
    double coverage,
    List<String> steered) {}
