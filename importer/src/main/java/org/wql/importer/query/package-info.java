/** Queries that were drawn in a BPMN editor. */
@NullMarked
package org.wql.importer.query;

import org.jspecify.annotations.NullMarked;
