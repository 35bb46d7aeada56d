/** Decomposes concurrency into nested blocks, and compiles those into what the solvers walk. */
@NullMarked
package org.wql.engine.blocks;

import org.jspecify.annotations.NullMarked;
