package org.wql.importer.process;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Values;

/** The resources of an RDF file, as far as process types need them. Terms are local names. */
public interface Resources {
  Collection<String> subjects();

  /** Whether anything has a property or a class with this local name. */
  boolean mentions(String term);

  /** The URIs or texts that a property gives. An RDF list stands for its items. */
  List<String> objects(String subject, String term);

  /** Every resource that the subject points to, by any property but rdf:type. */
  List<String> neighbours(String subject);

  /** The text of this property, or else the rdfs:label. */
  Optional<String> name(String subject, String term);

  /** The classes of a resource, here or in an ontology that was imported before. */
  List<String> classes(String subject);

  /** The direct superclasses, here or in an ontology that was imported before. */
  List<String> superclasses(String subject);

  /** The direct subclasses and instances, here or in an ontology that was imported before. */
  List<String> specialisations(String subject);

  Values values(String subject);

  Optional<Double> probability(String subject);

  Optional<String> guard(String subject);

  boolean isBlank(String resource);

  /** Whether the file also describes it as a finished workflow, as an export does. */
  boolean isWorkflow(String subject);

  /** Notes a finding, which goes on from the subject's name to make a sentence. */
  void warn(String subject, String finding);

  WqlException error(String subject, String finding);
}
