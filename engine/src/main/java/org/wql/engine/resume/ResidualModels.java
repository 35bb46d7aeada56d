package org.wql.engine.resume;

import java.util.List;
import org.wql.engine.binding.Problem;

/**
 * What remains of several cases.
 *
 * @param problem its run first draws one of the cases
 * @param starts for each case, the hidden top-level state at which its part of the run starts
 */
public record ResidualModels(Problem problem, List<String> starts) {}
