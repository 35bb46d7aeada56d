/**
 * The search for the k most probable paths. Within a thread of control it is Eppstein's algorithm
 * (1998), so each further path costs a few heap operations. A parallel block is a lazy list of its
 * regions' paths, which the thread around it draws on as far as it needs.
 */
@NullMarked
package org.wql.engine.paths;

import org.jspecify.annotations.NullMarked;
