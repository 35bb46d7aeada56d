package org.wql.engine.plan;

/** {@code EXPLAIN ESTIMATE}. */
public record Explain(Estimate estimate) implements Statement {}
