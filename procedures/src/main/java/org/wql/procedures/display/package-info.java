/** Answers as people read them: values with their units, and notes on how far off they can be. */
@NullMarked
package org.wql.procedures.display;

import org.jspecify.annotations.NullMarked;
