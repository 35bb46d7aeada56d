/** The commands of {@code wql}, their options and their exit codes. */
@NullMarked
package org.wql.cli;

import org.jspecify.annotations.NullMarked;
