/**
 * Reads recorded cases as data: chooses them, cuts them at an instant, and evaluates expressions on
 * them.
 */
@NullMarked
package org.wql.engine.records;

import org.jspecify.annotations.NullMarked;
