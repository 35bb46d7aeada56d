/** Answers FIND: plans a pattern as a join, and matches it against workflows and RDF. */
@NullMarked
package org.wql.engine.query.find;

import org.jspecify.annotations.NullMarked;
