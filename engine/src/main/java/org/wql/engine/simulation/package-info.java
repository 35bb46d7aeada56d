/** Seeded simulation on all cores, with confidence intervals. */
@NullMarked
package org.wql.engine.simulation;

import org.jspecify.annotations.NullMarked;
