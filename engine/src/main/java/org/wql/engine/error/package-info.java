/** Coded errors, and the places in a user's text that they point to. */
@NullMarked
package org.wql.engine.error;

import org.jspecify.annotations.NullMarked;
