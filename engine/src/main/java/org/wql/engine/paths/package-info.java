/**
 * The search for the most probable paths. Within a strand it is Eppstein's algorithm (1998): a path
 * is the best one with some detours, so each further path costs a few heap operations. A block is a
 * lazy ranking of its regions' paths, which the strand around it draws on as far as it needs.
 */
@NullMarked
package org.wql.engine.paths;

import org.jspecify.annotations.NullMarked;
