/** What may follow what in a stored workflow, judged by its structure alone. */
@NullMarked
package org.wql.engine.flow;

import org.jspecify.annotations.NullMarked;
