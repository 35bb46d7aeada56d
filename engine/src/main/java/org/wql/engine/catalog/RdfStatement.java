package org.wql.engine.catalog;

/** One RDF statement. Its object is a {@link RdfResource}, a String, a Double or a Boolean. */
public record RdfStatement(String subject, String predicate, Object object) {}
