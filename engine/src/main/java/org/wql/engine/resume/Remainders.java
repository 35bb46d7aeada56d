package org.wql.engine.resume;

import java.util.List;
import org.wql.engine.rules.Problem;

/**
 * What remains of several cases.
 *
 * @param problem its run first draws one of the cases
 * @param starts for each case, the hidden top-level state at which its part of the run starts
 */
public record Remainders(Problem problem, List<String> starts) {}
