/** What a solver is asked for, and what it finds, whatever its method. */
@NullMarked
package org.wql.engine.solution;

import org.jspecify.annotations.NullMarked;
