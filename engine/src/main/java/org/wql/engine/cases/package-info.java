/** Recorded cases: discovering a workflow, replaying on one, measuring, and learning from them. */
@NullMarked
package org.wql.engine.cases;

import org.jspecify.annotations.NullMarked;
