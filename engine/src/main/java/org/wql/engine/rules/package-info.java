/**
 * What a query is about, with its values resolved, and the rules by which a run chooses its way.
 */
@NullMarked
package org.wql.engine.rules;

import org.jspecify.annotations.NullMarked;
