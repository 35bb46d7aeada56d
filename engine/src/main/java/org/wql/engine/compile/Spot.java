package org.wql.engine.compile;

/** A step about to start, with the visit counts that can still matter. */
public record Spot(Step step, Counts counts) {}
