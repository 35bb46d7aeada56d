/** Files and URLs, read only as the server's own rules allow. */
@NullMarked
package org.wql.procedures.fetch;

import org.jspecify.annotations.NullMarked;
