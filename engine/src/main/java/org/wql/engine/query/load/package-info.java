/** Answers UNDER LOAD, SIZE and SIMULATE. */
@NullMarked
package org.wql.engine.query.load;

import org.jspecify.annotations.NullMarked;
