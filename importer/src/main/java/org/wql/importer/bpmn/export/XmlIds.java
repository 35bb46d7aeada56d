package org.wql.importer.bpmn.export;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Gives out the ids of one XML file: each a valid name, and none twice. */
final class XmlIds {
  /** Modelers take fewer characters than XML does. */
  private static final Pattern INVALID = Pattern.compile("[^A-Za-z0-9_.-]");

  private final Map<String, String> kept = new HashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final Map<String, Integer> copies = new HashMap<>();

  /** The id for what had this one in an imported file: the same, wherever that is valid. */
  String of(String original) {
    return kept.computeIfAbsent(original, this::fresh);
  }

  /** Text as an XML name. Empty text stays empty. */
  static String valid(String text) {
    String name = INVALID.matcher(text).replaceAll("_");
    return !name.isEmpty() && name.charAt(0) < 'A' ? "_" + name : name;
  }

  /** A new id, as near to the wanted text as can be. */
  String fresh(String wanted) {
    String stem = wanted.isEmpty() ? "_" : valid(wanted);
    String id = stem;
    while (!taken.add(id)) {
      id = stem + "_" + (1 + copies.merge(stem, 1, Integer::sum));
    }
    return id;
  }
}
