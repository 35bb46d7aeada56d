package org.wql.importer.rdf;

/**
 * How large a text can get as triples. The parser holds all of them before it returns the first,
 * and a short text can hold many long ones, so their memory is charged before it starts.
 *
 * @param characters the text's length, with its entities expanded
 * @param terms about as many as it has triples, or more
 * @param namespace the most characters that a prefix or a base adds to a term
 */
record Extent(long characters, long terms, long namespace) {
  private static final int BYTES_PER_CHARACTER = 6;
  private static final int BYTES_PER_TERM = 200;

  long bytes() {
    return characters * BYTES_PER_CHARACTER + terms * (BYTES_PER_TERM + namespace);
  }
}
