package org.wql.importer.rdf;

import java.util.function.UnaryOperator;
import org.wql.engine.model.Uris;

/** One RDF statement. Its subject is written as in {@link Term.Resource}. */
public record Triple(String subject, String predicate, Term object) {
  /** Whether its property, or the class that it states, is in the vocabulary of workflows. */
  public boolean isOurs() {
    return Vocabulary.isOurs(predicate.equals(Vocabulary.TYPE) ? object.text() : predicate);
  }

  /** The terms of process types may be in any namespace. */
  public boolean declaresProcessType() {
    return predicate.equals(Vocabulary.TYPE)
        && Uris.localName(object.text()).equals("Process_Type");
  }

  /** This triple with its subject and its object, if that is a resource, replaced. */
  Triple renamed(UnaryOperator<String> names) {
    return new Triple(
        names.apply(subject),
        predicate,
        object instanceof Term.Resource ? new Term.Resource(names.apply(object.text())) : object);
  }
}
