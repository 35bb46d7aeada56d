package org.wql.importer;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kinds of file that can be imported. */
public enum Format {
  /** Also N-Triples and TriG, which only the whole text tells apart. */
  TURTLE("ttl", "turtle", "nt", "n3", "trig"),
  RDF_XML("rdf", "owl", "rdfs"),
  JSON_LD("jsonld"),
  BPMN("bpmn", "bpmn2"),
  LOG("xes", "csv", "tsv", "xlsx");

  private final String extensions;

  Format(String... extensions) {
    this.extensions = String.join("|", extensions);
  }

  static Optional<Format> byExtension(@Nullable String fileName) {
    String name = fileName == null ? "" : fileName.toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(format -> name.matches("(?s).*\\.(" + format.extensions + ")(\\.gz)?"))
        .findFirst();
  }
}
