/** Carries out the statements that change workflows and records. */
@NullMarked
package org.wql.engine.query.edit;

import org.jspecify.annotations.NullMarked;
