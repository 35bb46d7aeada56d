package org.wql.engine.patterns;

/** Something that RDF names by a URI: a role, a document, a class. */
public record Resource(String uri) {}
