/** Triples to workflows and records, and those back to Turtle. */
@NullMarked
package org.wql.importer.rdf;

import org.jspecify.annotations.NullMarked;
