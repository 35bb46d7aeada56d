/** Statements as immutable trees, with parameters and CONTEXT already filled in. */
@NullMarked
package org.wql.engine.plan;

import org.jspecify.annotations.NullMarked;
