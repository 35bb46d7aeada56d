/** Answers MEASURE by counting in the records. */
@NullMarked
package org.wql.engine.query.measure;

import org.jspecify.annotations.NullMarked;
