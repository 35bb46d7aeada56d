/** The databases that the command line talks to: in this process, or over Bolt. */
@NullMarked
package org.wql.cli.database;

import org.jspecify.annotations.NullMarked;
