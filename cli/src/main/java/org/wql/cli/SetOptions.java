package org.wql.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.importer.Import;

/** The values of {@code --set}, sorted into those for statements and those for imports. */
record SetOptions(Map<String, Object> forStatements, Map<String, Object> forImports) {
  private static final String CONTEXT = "context";
  private static final String PROSIMOS = "parameters";

  /**
   * Checks the keys, and the values for statements.
   *
   * @param directory where the path of a Prosimos file starts
   */
  static SetOptions of(Map<String, String> given, Path directory) {
    List<String> statementKeys = Stream.concat(Options.KEYS.stream(), Stream.of(CONTEXT)).toList();
    Map<String, Object> forStatements = new HashMap<>();
    Map<String, Object> forImports = new HashMap<>();
    given.forEach(
        (written, value) -> {
          String key =
              known(
                  written,
                  Stream.concat(statementKeys.stream(), Import.optionKeys().stream()).toList());
          if (statementKeys.contains(key)) {
            forStatements.put(key, value);
          } else {
            forImports.put(
                key, key.equals(PROSIMOS) ? TextFile.read(directory.resolve(value)) : value);
          }
        });
    check(forStatements);
    return new SetOptions(forStatements, forImports);
  }

  private static String known(String written, List<String> keys) {
    String unknown = "There is no option \"" + written + "\".";
    return keys.stream()
        .filter(written::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                refused(
                    new WqlException(
                        ErrorCode.OPTION, unknown + Suggestions.nearest(written, keys))));
  }

  private static void check(Map<String, Object> forStatements) {
    Map<String, Object> options = new HashMap<>(forStatements);
    options.remove(CONTEXT);
    try {
      Options.DEFAULTS.with(options);
    } catch (WqlException e) {
      throw refused(e);
    }
  }

  private static UsageException refused(WqlException cause) {
    return new UsageException(String.valueOf(cause.getMessage()));
  }

  /** The values of {@code --param}: JSON where they are JSON, and text otherwise. */
  static Map<String, Object> parameters(Map<String, String> given) {
    Map<String, Object> parameters = new HashMap<>();
    given.forEach((name, text) -> parameters.put(name, typed(text)));
    return parameters;
  }

  private static Object typed(String text) {
    try {
      Object value =
          JsonMapper.builder()
              .enable(DeserializationFeature.USE_LONG_FOR_INTS)
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .build()
              .readValue(text, Object.class);
      return value == null ? text : value;
    } catch (JsonProcessingException notJson) {
      return text;
    }
  }
}
