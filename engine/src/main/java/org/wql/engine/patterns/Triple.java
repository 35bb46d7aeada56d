package org.wql.engine.patterns;

/** One RDF statement. Its object is a {@link Resource}, a String, a Double or a Boolean. */
public record Triple(String subject, String predicate, Object object) {}
