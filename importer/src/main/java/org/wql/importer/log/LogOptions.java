package org.wql.importer.log;

import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** The options of a log import. Lists and maps may also be written as text, for a command line. */
final class LogOptions {
  static final List<String> KEYS =
      List.of(
          "workflow",
          "case",
          "activity",
          "start",
          "end",
          "lifecycle",
          "instance",
          "timezone",
          "dateFormat",
          "separator",
          "encoding",
          "decimal",
          "costs",
          "map",
          "cutBefore",
          "endsWith",
          "classifier",
          "sheet",
          "strict",
          "duplicates",
          "existing",
          "batchSize");

  /** What becomes of a stored case that the log has too. */
  enum Existing {
    AUTO,
    REPLACE,
    APPEND
  }

  private static final Pattern ITEM =
      Pattern.compile("\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|([^,=]*+))\\s*+([,=:]|$)");

  private final Map<String, Object> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  LogOptions(Map<String, Object> config) {
    values.putAll(config);
  }

  @Nullable String text(String key) {
    Object value = values.get(key);
    if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
      throw refused(key, "one text");
    }
    String text = value == null ? null : value.toString();
    if (text != null && text.isEmpty()) {
      throw refused(key, "a text that is not empty");
    }
    return text;
  }

  /** The column or XES attribute that the user named for a role. */
  @Nullable String column(Role role) {
    return text(role.option());
  }

  boolean flag(String key) {
    return choice(key, "false", "true").equals("true");
  }

  boolean dropsDuplicates() {
    return choice("duplicates", "keep", "drop").equals("drop");
  }

  Existing existing() {
    return Existing.valueOf(
        choice("existing", "auto", "replace", "append").toUpperCase(Locale.ROOT));
  }

  /** The first choice is the default. */
  private String choice(String key, String... choices) {
    String given = Objects.requireNonNullElse(text(key), choices[0]).strip();
    return Arrays.stream(choices)
        .filter(given::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> refused(key, String.join(" or ", choices)));
  }

  int batchSize() {
    return LogStore.batchSize(text("batchSize"));
  }

  @Nullable ZoneId timezone() {
    String name = text("timezone");
    try {
      return name == null ? null : ZoneId.of(name.strip());
    } catch (DateTimeException e) {
      throw refused("timezone", "a zone such as Europe/Berlin, UTC or +02:00");
    }
  }

  @Nullable Charset encoding() {
    String name = text("encoding");
    try {
      return name == null ? null : Charset.forName(name.strip().replaceAll("(?i)latin-", "latin"));
    } catch (IllegalArgumentException e) {
      throw refused("encoding", "an encoding such as UTF-8, windows-1252 or Shift_JIS");
    }
  }

  @Nullable Character separator() {
    String name = text("separator");
    if (name == null) {
      return null;
    }
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> '\t';
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "space" -> ' ';
      default -> {
        if (name.length() > 1 || "\"\r\n".contains(name)) {
          throw refused("separator", "one character, or tab");
        }
        yield name.charAt(0);
      }
    };
  }

  @Nullable Character decimal() {
    String name = text("decimal");
    if (name == null) {
      return null;
    }
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case ",", "comma" -> ',';
      case ".", "point" -> '.';
      default -> throw refused("decimal", "comma or point");
    };
  }

  /** A list, or text such as {@code a, b} or {@code ["a", "b"]}. */
  List<String> names(String key) {
    Object value = values.get(key);
    if (value == null) {
      return List.of();
    } else if (value instanceof Collection<?> list) {
      return list.stream().map(name -> Cells.name(String.valueOf(name))).toList();
    }
    return items(key, unwrapped(requireNonNull(text(key)), '[', ']'), ",");
  }

  /** The option {@code map}: a map, or text such as {@code a=b, c=d} or {@code {"a": "b"}}. */
  Map<String, String> renaming() {
    Map<String, String> renaming = new LinkedHashMap<>();
    Object value = values.get("map");
    if (value instanceof Map<?, ?> map) {
      map.forEach(
          (from, to) ->
              renaming.put(Cells.name(String.valueOf(from)), Cells.name(Objects.toString(to, ""))));
    } else if (value != null) {
      List<String> items = items("map", unwrapped(value.toString(), '{', '}'), "=,");
      for (int i = 0; i < items.size(); i += 2) {
        renaming.put(items.get(i), items.get(i + 1));
      }
    }
    if (renaming.containsValue("")) {
      throw refused("map", "a new name for each old one");
    }
    return renaming;
  }

  private static String unwrapped(String text, char open, char close) {
    String bare = text.strip();
    return bare.length() > 1 && bare.charAt(0) == open && bare.charAt(bare.length() - 1) == close
        ? bare.substring(1, bare.length() - 1)
        : bare;
  }

  /** Names, each followed by the next of the separators, which repeat. */
  private List<String> items(String key, String text, String separators) {
    String expected =
        separators.length() == 1
            ? "names with commas between them"
            : "pairs such as Old=New with commas between them";
    List<String> items = new ArrayList<>();
    Matcher item = ITEM.matcher(text);
    for (int at = 0; at < text.length(); at = item.end()) {
      char wanted = separators.charAt(items.size() % separators.length());
      if (!item.region(at, text.length()).lookingAt()
          || !(item.group(4).isEmpty() || item.group(4).replace(':', '=').charAt(0) == wanted)) {
        throw refused(key, expected + " (put a name that holds , or = in quotes)");
      }
      items.add(Cells.name(item.group(item.start(1) >= 0 ? 1 : item.start(2) >= 0 ? 2 : 3)));
    }
    if (items.size() % separators.length() != 0 || items.contains("")) {
      throw refused(key, expected);
    }
    return items;
  }

  private WqlException refused(String key, String expected) {
    return new WqlException(
        ErrorCode.OPTION,
        "The option %s must be %s, but is \"%s\".".formatted(key, expected, values.get(key)));
  }
}
