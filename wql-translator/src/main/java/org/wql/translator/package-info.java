/**
 * From the text of a script to the engine's plans. ANTLR's types go no further than this package.
 */
@NullMarked
package org.wql.translator;

import org.jspecify.annotations.NullMarked;
