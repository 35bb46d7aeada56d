/** What every import shares: the file, the request and the report. */
@NullMarked
package org.wql.importer;

import org.jspecify.annotations.NullMarked;
