package org.wql.engine.solution;

import java.util.List;

/**
 * Roughly what the runs of a model are like, which says how long simulating it would take.
 *
 * @param steps the expected steps of a run
 * @param draws how many of them draw a random number
 * @param variation for each measure, the standard deviation of its total divided by the mean
 */
public record RunProfile(double steps, double draws, List<Double> variation) {}
