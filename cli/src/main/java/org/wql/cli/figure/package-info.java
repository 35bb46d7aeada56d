/** The data of charts and maps. The scripts in {@code web/draw} draw them, on any page. */
@NullMarked
package org.wql.cli.figure;

import org.jspecify.annotations.NullMarked;
