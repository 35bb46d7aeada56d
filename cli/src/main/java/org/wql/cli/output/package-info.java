/** Writes answers as tables, JSON and CSV. */
@NullMarked
package org.wql.cli.output;

import org.jspecify.annotations.NullMarked;
