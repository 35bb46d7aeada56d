/** Answers SHOW WORKLIST. */
@NullMarked
package org.wql.engine.query.worklist;

import org.jspecify.annotations.NullMarked;
