/** What a statement returns. */
@NullMarked
package org.wql.engine.result;

import org.jspecify.annotations.NullMarked;
