package org.wql.importer.bpmn;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlText;

/** Turns conditions as process engines spell them into guards. */
public final class Conditions {
  private static final Pattern ACCESSOR =
      Pattern.compile(
          "(?<![\\w:.])(?:\\w++[:.])?(?:getDataObject|getProperty|getVariable)"
              + "\\(\\s*+['\"]([^'\"\\\\]++)['\"]\\s*+\\)");
  private static final Pattern JAVA = Pattern.compile("(?s)return\\s([^;]*);?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");

  /** A string, which stays as it is, or one of JUEL's reserved words. */
  private static final Pattern JUEL =
      Pattern.compile(
          "'[^']*+'|\"[^\"]*+\"|(?<![\\p{L}\\p{N}_.])(gt|ge|lt|le|eq|ne|div)(?![\\p{L}\\p{N}_.])");

  private static final Map<String, String> OPERATORS =
      Map.of("gt", ">", "ge", ">=", "lt", "<", "le", "<=", "eq", "==", "ne", "!=", "div", "/");

  private Conditions() {}

  /** Signavio's users write a flow's probability where its condition belongs. */
  public static boolean isShare(String condition) {
    return condition.matches("0?\\.\\d+");
  }

  /** Null for no condition. */
  public static @Nullable String guard(String condition) {
    Matcher java = JAVA.matcher(condition);
    String guard =
        ACCESSOR
            .matcher(java.matches() ? java.group(1).strip() : condition)
            .replaceAll(call -> Matcher.quoteReplacement(variable(call.group(1))));
    if (!guard.startsWith("${") && !guard.startsWith("#{")) {
      return guard.isEmpty() ? null : guard;
    }
    return JUEL.matcher("$" + guard.substring(1))
        .replaceAll(
            part -> Matcher.quoteReplacement(OPERATORS.getOrDefault(part.group(), part.group())));
  }

  /** How a guard reads the variable of this name. */
  static String variable(String name) {
    boolean isWord =
        NAME.matcher(name).matches()
            && !Set.of("true", "false", "not").contains(name.toLowerCase(Locale.ROOT));
    return isWord ? name : "variable(" + WqlText.quoted(name) + ")";
  }
}
