/** Replays recorded cases against a workflow, to find their decisions and whether they fit. */
@NullMarked
package org.wql.engine.replay;

import org.jspecify.annotations.NullMarked;
