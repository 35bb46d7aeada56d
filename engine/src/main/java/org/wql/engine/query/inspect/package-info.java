/** Answers the statements that show or validate what is stored. */
@NullMarked
package org.wql.engine.query.inspect;

import org.jspecify.annotations.NullMarked;
