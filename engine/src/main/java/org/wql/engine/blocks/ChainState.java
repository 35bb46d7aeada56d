package org.wql.engine.blocks;

/** A step about to start, with the visit counts that can still matter. */
public record ChainState(BlockStep step, VisitCounts counts) {}
