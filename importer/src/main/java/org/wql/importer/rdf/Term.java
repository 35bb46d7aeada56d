package org.wql.importer.rdf;

import java.util.Locale;

/** The object of a triple. */
public sealed interface Term {
  /** A resource's URI, or a literal's text. */
  String text();

  /** A URI, or {@code _:} and the label of a blank node. */
  record Resource(String text) implements Term {}

  /**
   * A literal.
   *
   * @param type its datatype's URI, or {@code @} and its language
   */
  record Literal(String text, String type) implements Term {
    /** The literal for a String, Boolean or number. */
    public static Literal of(Object value) {
      if (value instanceof Double || value instanceof Float) {
        return new Literal(value.toString().replace("Infinity", "INF"), Vocabulary.XSD + "double");
      } else if (value instanceof Number) {
        return new Literal(value.toString(), Vocabulary.XSD + "integer");
      }
      return new Literal(
          value.toString(), Vocabulary.XSD + (value instanceof Boolean ? "boolean" : "string"));
    }

    /** The Long, Double or Boolean that the datatype makes of the text; else the text. */
    public Object value() {
      return Literals.value(this);
    }

    String language() {
      return type.startsWith("@") ? type.substring(1).toLowerCase(Locale.ROOT) : "";
    }
  }

  static boolean isBlank(String resource) {
    return resource.startsWith("_:");
  }
}
