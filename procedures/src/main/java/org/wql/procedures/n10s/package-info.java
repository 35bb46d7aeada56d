/** Neosemantics, called by procedure name, so that a server's own newer one works too. */
@NullMarked
package org.wql.procedures.n10s;

import org.jspecify.annotations.NullMarked;
