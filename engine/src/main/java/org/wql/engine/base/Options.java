package org.wql.engine.base;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of the OPTIONS clause and of a procedure's config map, checked and typed. */
public final class Options {
  public static final Options DEFAULTS = new Options(Map.of());
  public static final List<String> KEYS =
      List.of(
          "method",
          "maxPaths",
          "minProbability",
          "maxLength",
          "samples",
          "seed",
          "precision",
          "observed",
          "history",
          "graph");

  /** How an estimate is computed. */
  public enum Method {
    AUTO,
    PATHS,
    EXACT,
    SIMULATION;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Map<String, Object> values;

  private Options(Map<String, Object> values) {
    this.values = values;
  }

  /** These options, overridden by the given ones. A value may be given as text. */
  public Options with(Map<String, ?> overrides) {
    if (overrides.isEmpty()) {
      return this;
    }
    Map<String, Object> merged = new HashMap<>(values);
    Map<String, Object> given = new HashMap<>();
    overrides.forEach(
        (written, value) -> {
          String key = knownKey(written);
          given.put(key, checked(key, String.valueOf(value).strip()));
        });
    if (limitsPaths(given)) {
      Object method = given.getOrDefault("method", "auto");
      if (method.equals("auto")) {
        given.put("method", "paths");
      }
    }
    merged.putAll(given);
    return new Options(merged);
  }

  private static boolean limitsPaths(Map<String, Object> given) {
    return Stream.of("maxPaths", "minProbability", "maxLength").anyMatch(given::containsKey);
  }

  private static String knownKey(String written) {
    return KEYS.stream()
        .filter(written::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.OPTION,
                    "There is no option \""
                        + written
                        + "\"."
                        + Suggestions.nearest(written, KEYS)));
  }

  private static Object checked(String key, String text) {
    return switch (key) {
      case "method" -> oneOf(key, text, "auto", "paths", "exact", "simulation");
      case "observed" -> oneOf(key, text, "mean", "distribution");
      case "history" -> oneOf(key, text, "set", "none");
      case "graph" -> oneOf(key, text, "true", "false", "workflow");
      case "maxPaths", "maxLength" -> whole(key, text, 1, Integer.MAX_VALUE);
      case "samples" -> whole(key, text, 2, Integer.MAX_VALUE);
      case "seed" -> whole(key, text, Long.MIN_VALUE, Long.MAX_VALUE);
      case "precision" -> fraction(key, text, 1e-12);
      default -> fraction(key, text, 0);
    };
  }

  private static String oneOf(String key, String text, String... allowed) {
    return Arrays.stream(allowed)
        .filter(text::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> refused(key, text, "one of " + String.join(", ", allowed)));
  }

  private static long whole(String key, String text, long least, long most) {
    String expected = least < 0 ? "a whole number" : "a whole number from " + least + " to " + most;
    try {
      long number = new BigDecimal(text).longValueExact();
      if (number < least || number > most) {
        throw refused(key, text, expected);
      }
      return number;
    } catch (NumberFormatException | ArithmeticException e) {
      throw refused(key, text, expected);
    }
  }

  private static double fraction(String key, String text, double least) {
    String expected = "a number from " + (least == 0 ? "0" : least) + " to 1";
    try {
      double number =
          text.endsWith("%")
              ? new BigDecimal(text.substring(0, text.length() - 1)).doubleValue() / 100
              : new BigDecimal(text).doubleValue();
      if (number < least || number > 1) {
        throw refused(key, text, expected);
      }
      return number;
    } catch (NumberFormatException e) {
      throw refused(key, text, expected);
    }
  }

  private static WqlException refused(String key, String text, String expected) {
    return new WqlException(
        ErrorCode.OPTION,
        "The option %s must be %s, but is \"%s\".".formatted(key, expected, text));
  }

  public Method method() {
    return Method.valueOf(
        ((String) values.getOrDefault("method", "auto")).toUpperCase(Locale.ROOT));
  }

  public int maxPaths() {
    return ((Long) values.getOrDefault("maxPaths", 2000L)).intValue();
  }

  public double minProbability() {
    return (Double) values.getOrDefault("minProbability", 0.0);
  }

  public int maxLength() {
    return ((Long) values.getOrDefault("maxLength", 10_000L)).intValue();
  }

  /** A fixed number of simulated runs; null to go on until the precision is reached. */
  public @Nullable Long samples() {
    return (Long) values.get("samples");
  }

  public long seed() {
    return (Long) values.getOrDefault("seed", 1L);
  }

  /** The relative error wanted of whatever is not exact. */
  public double precision() {
    return (Double) values.getOrDefault("precision", 0.001);
  }

  /** Whether USING RECORDS gives the observed values themselves instead of their mean. */
  public boolean observedAsDistribution() {
    return "distribution".equals(values.get("observed"));
  }

  /** Whether a state of a discovered workflow remembers the set of activities seen so far. */
  public boolean history() {
    return !"none".equals(values.get("history"));
  }

  public boolean graph() {
    return !"false".equals(values.get("graph"));
  }

  /** Whether FIND draws the whole workflow beside a match. */
  public boolean wholeWorkflow() {
    return "workflow".equals(values.get("graph"));
  }

  public boolean isSet(String key) {
    return values.containsKey(key);
  }
}
