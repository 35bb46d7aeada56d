/**
 * The exact solver. Each thread of control is a finite Markov chain, solved from the innermost
 * region outwards. Regions meet only through the distributions of their times: a maximum where all
 * complete, a minimum where they race.
 */
@NullMarked
package org.wql.engine.exact;

import org.jspecify.annotations.NullMarked;
