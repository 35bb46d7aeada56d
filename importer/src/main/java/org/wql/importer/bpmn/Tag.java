package org.wql.importer.bpmn;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * An XML element.
 *
 * @param attributes by local name; those of other namespaces are left out
 */
record Tag(String name, int line, Map<String, String> attributes, List<Tag> children, String text) {
  /** An attribute without its surrounding white space; empty if it is absent. */
  String get(String attribute) {
    return attributes.getOrDefault(attribute, "").strip();
  }

  String id() {
    return get("id");
  }

  boolean is(String attribute) {
    return get(attribute).equalsIgnoreCase("true") || get(attribute).equals("1");
  }

  boolean isNot(String attribute) {
    return get(attribute).equalsIgnoreCase("false") || get(attribute).equals("0");
  }

  /** An attribute or child as a number; NaN for a blank field, as BIMP's editor writes it. */
  double number(String field) {
    String text = get(field).isEmpty() ? textOf(field) : get(field);
    try {
      return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new WqlException(
          ErrorCode.VALUE, "\"%s\" is \"%s\", which is no number.".formatted(field, text));
    }
  }

  double numberOr(String field, double fallback) {
    double number = number(field);
    return Double.isNaN(number) ? fallback : number;
  }

  double required(String field) {
    double number = number(field);
    if (Double.isNaN(number)) {
      throw new WqlException(ErrorCode.VALUE, "\"" + field + "\" has no value.");
    }
    return number;
  }

  List<Tag> all(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).toList();
  }

  Optional<Tag> first(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).findFirst();
  }

  /** The text of the first child of that name; empty if there is none. */
  String textOf(String childName) {
    return first(childName).map(Tag::text).orElse("");
  }

  /** This element and all below it, in the order of the file. */
  List<Tag> tree() {
    List<Tag> found = new ArrayList<>();
    Deque<Tag> open = new ArrayDeque<>(List.of(this));
    while (!open.isEmpty()) {
      Tag tag = open.pop();
      found.add(tag);
      for (int i = tag.children.size() - 1; i >= 0; i--) {
        open.push(tag.children.get(i));
      }
    }
    return found;
  }

  List<Tag> below(String descendantName) {
    return tree().stream().filter(tag -> tag.name.equals(descendantName)).toList();
  }
}
