package org.wql.engine.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One state directly after another. States are numbered as in {@link FlowGraph}.
 *
 * @param transition null on the way into a composite or region. It may start at a composite around
 *     {@code from}, which that state completes
 * @param entered the composites around {@code to} that the transition enters at an inner state
 */
public record FlowArc(int from, int to, @Nullable Transition transition, List<Integer> entered) {}
