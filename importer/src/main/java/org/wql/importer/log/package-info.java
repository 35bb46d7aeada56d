/** Reads event logs, as XES or CSV, into records. */
@NullMarked
package org.wql.importer.log;

import org.jspecify.annotations.NullMarked;
