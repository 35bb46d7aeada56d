package org.wql.importer.bpmn;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Cleans names, so that an element is called the same whichever tool exported it. */
final class Labels {
  private static final Pattern SPACE = Pattern.compile("(?:[\\s\\p{Z}\\u0085]|&#1[03];|&#x[AD];)+");
  private static final Pattern ESCAPE = Pattern.compile("\\\\u(00[a-fA-F]\\p{XDigit})");

  /** What an accented Latin letter starts with once its UTF-8 was taken for Latin-1. */
  private static final Pattern MISREAD = Pattern.compile("[\u00c2-\u00c5][^\\p{ASCII}]");

  private Labels() {}

  /** Empty for an element without a name. */
  static String of(Tag tag, BpmnDocument source) {
    String written = collapsed(tag.get("name"));
    String name = collapsed(repaired(tag.get("name")));
    if (!name.equals(written)) {
      source.warn("The garbled name \"%s\" was read as \"%s\".".formatted(written, name));
    }
    return name;
  }

  static String collapsed(String text) {
    return SPACE.splitAsStream(text).collect(Collectors.joining(" ")).strip();
  }

  private static String repaired(String written) {
    String name =
        ESCAPE
            .matcher(written)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16))));
    while (MISREAD.matcher(name).find() && XmlText.WINDOWS.newEncoder().canEncode(name)) {
      Optional<String> original = XmlText.strictly(name.getBytes(XmlText.WINDOWS), UTF_8);
      if (original.isEmpty()) {
        break;
      }
      name = original.get();
    }
    return name;
  }
}
