/** Turns process types, with their methods, maps and roles, into workflows. */
@NullMarked
package org.wql.importer.process;

import org.jspecify.annotations.NullMarked;
