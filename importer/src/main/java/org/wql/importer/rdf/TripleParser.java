package org.wql.importer.rdf;

import java.util.List;

/** Parses RDF. Neosemantics does it, which only the database can call. */
@FunctionalInterface
public interface TripleParser {
  /** What relative URIs are resolved against. */
  String BASE = "http://neo4j.com/base/";

  /** The text is not in its syntax. The message gives the line where the parser knows it. */
  final class Malformed extends Exception {
    private static final long serialVersionUID = 1L;

    public Malformed(String message) {
      super(message);
    }
  }

  /** All triples in the order of the text. The syntax is named as Neosemantics names it. */
  List<Triple> parse(String text, String syntax) throws Malformed;
}
