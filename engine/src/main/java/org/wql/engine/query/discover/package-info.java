/** Answers DISCOVER. */
@NullMarked
package org.wql.engine.query.discover;

import org.jspecify.annotations.NullMarked;
