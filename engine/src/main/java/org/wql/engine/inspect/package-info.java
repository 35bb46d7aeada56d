/** SHOW, RETRIEVE, DESCRIBE and VALIDATE: what is stored, and what is wrong with it. */
@NullMarked
package org.wql.engine.inspect;

import org.jspecify.annotations.NullMarked;
