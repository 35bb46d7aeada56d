package org.wql.engine.catalog;

/** Something that RDF names by a URI: a role, a document, a class. */
public record RdfResource(String uri) {}
