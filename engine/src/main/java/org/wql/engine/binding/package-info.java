/** Binds a query's inputs to a workflow, and says once how a state chooses its transition. */
@NullMarked
package org.wql.engine.binding;

import org.jspecify.annotations.NullMarked;
