/** ESTIMATE, EXPLAIN and SENSITIVITY: from a plan, through the method that suits it, to rows. */
@NullMarked
package org.wql.engine.estimate;

import org.jspecify.annotations.NullMarked;
