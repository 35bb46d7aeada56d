/** The compiled model: a problem as strands of steps, which all three methods walk. */
@NullMarked
package org.wql.engine.compile;

import org.jspecify.annotations.NullMarked;
