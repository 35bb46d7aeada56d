package org.wql.importer.rdf;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Uris;
import org.wql.importer.Family;

/** Writes Turtle. Its static methods give the text of an object, which a {@link Block} takes. */
final class Turtle {
  private static final Pattern LOCAL_NAME = Pattern.compile("[A-Za-z_]([\\w-]*\\w)?");

  private final StringBuilder text = new StringBuilder();
  private final List<Map.Entry<String, String>> prefixes = new ArrayList<>(Vocabulary.PREFIXES);

  /** The empty prefix stands for the namespace of the given URI, if it has a plain one. */
  Turtle(String uri) {
    String namespace = uri.substring(0, uri.length() - Uris.localName(uri).length());
    if (Iris.legal(namespace).equals(namespace)) {
      prefixes.add(Map.entry("", namespace));
    }
    prefixes.forEach(
        prefix ->
            text.append("@prefix %s: <%s> .\n".formatted(prefix.getKey(), prefix.getValue())));
    text.append('\n');
  }

  /** The properties of one subject. Properties and classes are given with their prefix. */
  static final class Block {
    private final List<String> pairs = new ArrayList<>();

    static Block of(String type) {
      return new Block().with("a", type);
    }

    /** Adds a property, unless its object is null. */
    Block with(String property, @Nullable String object) {
      if (object != null) {
        pairs.add(property + " " + object);
      }
      return this;
    }

    /** This block as the object that stands for a blank node. */
    String inline() {
      return "[ " + String.join(" ; ", pairs) + " ]";
    }
  }

  void write(String subject, Block block) {
    text.append(subject).append(' ').append(String.join(" ;\n  ", block.pairs)).append(" .\n");
  }

  String resource(String uri) {
    if (Term.isBlank(uri)) {
      return "_:b" + uri.substring(2).replaceAll("\\W", "_");
    }
    String legal = Iris.legal(uri);
    for (Map.Entry<String, String> prefix : prefixes) {
      if (legal.startsWith(prefix.getValue())) {
        String local = legal.substring(prefix.getValue().length());
        if (LOCAL_NAME.matcher(local).matches()) {
          return prefix.getKey() + ":" + local;
        }
      }
    }
    return "<" + legal + ">";
  }

  String term(Term term) {
    if (!(term instanceof Term.Literal literal)) {
      return resource(term.text());
    } else if (literal.type().equals(Vocabulary.XSD + "string")) {
      return quoted(literal.text());
    }
    return quoted(literal.text())
        + (literal.type().startsWith("@") ? literal.type() : "^^" + resource(literal.type()));
  }

  static String list(List<String> items) {
    return items.isEmpty() ? "()" : "(\n    " + String.join("\n    ", items) + " )";
  }

  static String number(double number) {
    return Double.isFinite(number) ? Family.text(number) : plain(number);
  }

  /** A String, Boolean, Long or Double, written so that it keeps its type. */
  static String plain(Object value) {
    if (value instanceof Double number && !Double.isFinite(number)) {
      return quoted(Term.Literal.of(number).text()) + "^^xsd:double";
    }
    return value instanceof String string ? quoted(string) : value.toString();
  }

  static @Nullable String optional(@Nullable String string) {
    return string == null ? null : quoted(string);
  }

  static String quoted(String string) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int at = 0; at < string.length(); at++) {
      char next = string.charAt(at);
      switch (next) {
        case '"', '\\' -> quoted.append('\\').append(next);
        case '\n' -> quoted.append("\\n");
        default -> {
          if (Character.isISOControl(next)) {
            quoted.append("\\u%04X".formatted((int) next));
          } else {
            quoted.append(next);
          }
        }
      }
    }
    return quoted.append('"').toString();
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
