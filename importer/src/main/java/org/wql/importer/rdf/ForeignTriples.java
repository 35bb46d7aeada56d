package org.wql.importer.rdf;

import java.util.Collection;
import java.util.List;

/** Keeps the triples that are outside our vocabulary, in the caller's transaction. */
public interface ForeignTriples {
  /** Those that came with a workflow, and go when it goes. */
  List<Triple> triplesOf(String workflow);

  /** Those that belong to no one workflow. */
  List<Triple> sharedTriples();

  void replaceTriples(String workflow, Collection<Triple> triples);

  /** Adds to the shared triples. */
  void shareTriples(Collection<Triple> triples);
}
