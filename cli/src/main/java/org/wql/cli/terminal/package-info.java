/** The process's streams, and what may be written to a terminal. */
@NullMarked
package org.wql.cli.terminal;

import org.jspecify.annotations.NullMarked;
