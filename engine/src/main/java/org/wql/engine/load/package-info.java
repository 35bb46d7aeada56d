/** Experiments under load: what is offered to each resource, and what replications show. */
@NullMarked
package org.wql.engine.load;

import org.jspecify.annotations.NullMarked;
