/** Chooses the model and the method for a question, and runs its scenarios. */
@NullMarked
package org.wql.engine.analysis;

import org.jspecify.annotations.NullMarked;
