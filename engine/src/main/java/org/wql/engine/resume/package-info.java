/** Follows a running case through a problem, and states what remains as another problem. */
@NullMarked
package org.wql.engine.resume;

import org.jspecify.annotations.NullMarked;
