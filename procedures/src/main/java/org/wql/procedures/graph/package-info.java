/** Workflows, records and foreign triples as nodes and relationships. See docs/graph.md. */
@NullMarked
package org.wql.procedures.graph;

import org.jspecify.annotations.NullMarked;
