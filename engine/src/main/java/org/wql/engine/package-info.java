/** The entry to the engine: a statement goes in, and rows come out. */
@NullMarked
package org.wql.engine;

import org.jspecify.annotations.NullMarked;
