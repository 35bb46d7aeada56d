/** What every layer needs: errors, limits, options, cancellation and guards. */
@NullMarked
package org.wql.engine.base;

import org.jspecify.annotations.NullMarked;
