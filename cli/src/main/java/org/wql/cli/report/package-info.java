/** One self-contained HTML page with each statement's table and charts. */
@NullMarked
package org.wql.cli.report;

import org.jspecify.annotations.NullMarked;
