/** The arithmetic of values: moments, cumulative probabilities and random draws. */
@NullMarked
package org.wql.engine.numbers;

import org.jspecify.annotations.NullMarked;
