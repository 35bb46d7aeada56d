/** Answers ESTIMATE, EXPLAIN and SENSITIVITY. */
@NullMarked
package org.wql.engine.query.estimate;

import org.jspecify.annotations.NullMarked;
