/** Conditions on transitions and records, and their three-valued evaluation. */
@NullMarked
package org.wql.engine.guard;

import org.jspecify.annotations.NullMarked;
