package org.wql.importer;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;

/**
 * The options that would settle an ambiguous file, each with the values that it could have. Bolt
 * keeps only an error's message, so they travel as its last line: {@code Choices: } and JSON.
 */
public final class OptionChoices {
  private static final String MARK = "\nChoices: ";

  private OptionChoices() {}

  /** The message followed by these choices, if there are any. */
  public static String appended(String message, Map<String, List<String>> choices) {
    return choices.isEmpty() ? message : message + MARK + new ObjectMapper().valueToTree(choices);
  }

  /** The choices at the end of a message; empty if it has none. */
  public static Map<String, List<String>> of(String message) {
    int at = message.lastIndexOf(MARK);
    try {
      return at < 0 || !message.startsWith("{", at + MARK.length())
          ? Map.of()
          : new ObjectMapper()
              .readValue(message.substring(at + MARK.length()), new TypeReference<>() {});
    } catch (JsonProcessingException partOfTheText) {
      return Map.of();
    }
  }

  /** The message without its choices. */
  public static String removed(String message) {
    return of(message).isEmpty() ? message : message.substring(0, message.lastIndexOf(MARK));
  }
}
