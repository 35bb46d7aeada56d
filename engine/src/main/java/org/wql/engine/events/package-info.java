/** Discrete-event simulation: the scheduler, and the life of a case on it. */
@NullMarked
package org.wql.engine.events;

import org.jspecify.annotations.NullMarked;
