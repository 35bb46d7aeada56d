/** Calls the {@code wql.*} procedures, the same way on every kind of database. */
@NullMarked
package org.wql.cli.client;

import org.jspecify.annotations.NullMarked;
