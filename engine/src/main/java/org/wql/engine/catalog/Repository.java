package org.wql.engine.catalog;

import java.util.List;

/** What a database knows about all its workflows at once, without loading them. */
public interface Repository {

  StateIndex stateIndex();

  /** The RDF that came in beside the workflows. */
  Ontology ontology();

  long recordCount(String workflow);

  /** The catalog's own, or else one that loads what it is asked about and has no RDF. */
  static Repository of(Catalog catalog) {
    if (catalog instanceof Repository repository) {
      return repository;
    }
    return new Repository() {
      @Override
      public StateIndex stateIndex() {
        return StateIndex.of(
            catalog.workflows().stream().map(id -> catalog.workflow(id.uri())).toList());
      }

      @Override
      public Ontology ontology() {
        return new Ontology(List.of());
      }

      @Override
      public long recordCount(String workflow) {
        return catalog.records(workflow).size();
      }
    };
  }
}
