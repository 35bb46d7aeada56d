/** FIND: which workflows contain a shape. */
@NullMarked
package org.wql.engine.patterns;

import org.jspecify.annotations.NullMarked;
