package org.wql.importer.rdf;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The namespaces that we read and write, and the terms that more than one class needs. */
public final class Vocabulary {
  static final String THESIS = "http://www6.cs.fau.de/prohta/";
  static final String W = THESIS + "workflow#";
  static final String FSM = THESIS + "fsm#";
  static final String FD = THESIS + "fsmdata#";
  static final String C = THESIS + "cost#";
  static final String DS = THESIS + "datastructures#";
  static final String H = THESIS + "histogram#";
  static final String WQL = "urn:wql:ontology#";
  static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
  static final String RDFS = "http://www.w3.org/2000/01/rdf-schema#";
  public static final String XSD = "http://www.w3.org/2001/XMLSchema#";

  public static final String TYPE = RDF + "type";
  static final String NIL = RDF + "nil";
  public static final String SUBCLASS = RDFS + "subClassOf";
  static final String LABEL = RDFS + "label";

  static final List<Map.Entry<String, String>> PREFIXES =
      List.of(
          Map.entry("w", W),
          Map.entry("fsm", FSM),
          Map.entry("fd", FD),
          Map.entry("c", C),
          Map.entry("ds", DS),
          Map.entry("h", H),
          Map.entry("wql", WQL),
          Map.entry("rdf", RDF),
          Map.entry("rdfs", RDFS),
          Map.entry("xsd", XSD));

  private Vocabulary() {}

  /** Whether a class or property belongs to the thesis's vocabulary or to ours. */
  public static boolean isOurs(String term) {
    return term.startsWith(WQL)
        || (term.startsWith(THESIS) && Stream.of(W, FSM, FD, C, DS, H).anyMatch(term::startsWith));
  }

  /** A resource as a message shows it. */
  static String shown(String resource) {
    if (Term.isBlank(resource)) {
      return "a blank node";
    }
    for (Map.Entry<String, String> prefix : PREFIXES) {
      if (resource.startsWith(prefix.getValue())) {
        return prefix.getKey() + ":" + resource.substring(prefix.getValue().length());
      }
    }
    return "<" + resource + ">";
  }
}
