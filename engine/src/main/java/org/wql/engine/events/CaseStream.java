package org.wql.engine.events;

import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.model.ArrivalProcess;

/**
 * A stream of arriving cases.
 *
 * @param name selects its random numbers, so that scenarios share them
 * @param priority higher goes first
 * @param types draws the kind of each case, and returns the same object for the same kind
 */
public record CaseStream(
    String name,
    ArrivalProcess process,
    int priority,
    Function<UniformRandomProvider, CaseType> types) {}
