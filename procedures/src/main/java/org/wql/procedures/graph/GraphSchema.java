package org.wql.procedures.graph;

import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.RelationshipType;
import org.wql.engine.model.StateType;

/** The names in the stored graph. They are a promise: a change needs a new format version. */
final class GraphSchema {
  static final long FORMAT_VERSION = 2;

  static final Label WQL = Label.label("Wql");
  static final Label WORKFLOW = Label.label("Workflow");
  static final Label STATE = Label.label("State");
  static final Label RECORD = Label.label("Record");
  static final Label RESOURCE = Label.label("RdfResource");
  static final Label POOL = Label.label("Resource");
  static final Label ARRIVALS = Label.label("Arrivals");
  static final Label DRAWN_VARIABLE = Label.label("DrawnVariable");
  static final Label ONTOLOGY = Label.label("Ontology");

  /** Holds records that no workflow has yet, or any more. */
  static final Label UNLISTED = Label.label("WqlUnlisted");

  static final RelationshipType CONTAINS = RelationshipType.withName("CONTAINS");
  static final RelationshipType TRANSITION = RelationshipType.withName("TRANSITION");
  static final RelationshipType HAS = RelationshipType.withName("HAS");
  static final RelationshipType NEEDS = RelationshipType.withName("NEEDS");
  static final RelationshipType OF = RelationshipType.withName("OF");
  static final RelationshipType RDF = RelationshipType.withName("RDF");
  static final RelationshipType BESIDE = RelationshipType.withName("BESIDE");

  static final String URI = "uri";
  static final String NAME = "name";
  static final String FORMAT = "format";

  private GraphSchema() {}

  static Label label(StateType type) {
    return Label.label(type.label());
  }
}
