/** Discovers workflows from recorded cases, and learns times and probabilities from them. */
@NullMarked
package org.wql.engine.mining;

import org.jspecify.annotations.NullMarked;
