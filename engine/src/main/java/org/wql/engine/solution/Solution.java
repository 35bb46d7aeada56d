package org.wql.engine.solution;

import java.util.List;
import java.util.Map;
import org.wql.engine.base.Options;

/**
 * An answer. Under GIVEN REACHED, totals and rows are already divided by the success.
 *
 * @param success the probability that a run succeeds; for the path search, that of its paths
 * @param totals in the order of the demand's measures
 * @param elements those that are visited, if the demand asks for them
 * @param count the paths found or the runs simulated; 0 for an exact answer
 */
public record Solution(
    Options.Method method,
    Figure success,
    List<Figure> totals,
    Map<Statistic, Figure> spread,
    List<ElementFigures> elements,
    long count,
    List<String> warnings) {}
