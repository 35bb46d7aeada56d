package org.wql.cli.report;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.cli.terminal.Printable;

/** HTML or SVG. Text gets in only by being escaped, so that it always stays text. */
final class Markup {
  static final Markup EMPTY = new Markup("");

  private final String source;

  private Markup(String source) {
    this.source = source;
  }

  static Markup text(String text) {
    return new Markup(escaped(Printable.lines(text)));
  }

  static Markup element(String name, String text) {
    return element(name, Map.of(), text(text));
  }

  static Markup element(String name, Markup... children) {
    return element(name, Map.of(), children);
  }

  static Markup element(String name, Map<String, ?> attributes, Markup... children) {
    StringBuilder source = new StringBuilder("<" + name);
    new TreeMap<>(attributes)
        .forEach(
            (key, value) -> source.append(" " + key + "=\"" + escaped(value.toString()) + '"'));
    source.append('>').append(join(Arrays.stream(children))).append("</" + name + ">");
    return new Markup(source.toString());
  }

  static Markup join(Stream<Markup> parts) {
    return new Markup(parts.map(part -> part.source).collect(Collectors.joining()));
  }

  static Markup classed(String name, String className, String text) {
    return element(name, Map.of("class", className), text(text));
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  @Override
  public String toString() {
    return source;
  }
}
