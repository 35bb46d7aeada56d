package org.wql.importer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Value;

/**
 * A value as the text that a property or an exported file holds, such as {@code lognormal(1500,
 * 600)}.
 */
public final class ValueNotation {
  private static final int DEEPEST = 64;
  private static final Pattern TOKEN = Pattern.compile("\\s*+([(),:]|[^\\s(),:]++|$)");

  private final Matcher tokens;
  private String token = "";

  private ValueNotation(String text) {
    tokens = TOKEN.matcher(text);
    take();
  }

  public static String of(Value value) {
    if (value instanceof Value.Constant constant) {
      return Family.text(constant.number());
    } else if (value instanceof Value.Observed observed) {
      return call("observed", Arrays.stream(observed.values()).mapToObj(Family::text));
    } else if (value instanceof Value.Mixture mixture) {
      return call(
          "mixture",
          mixture.parts().stream()
              .map(part -> Family.text(part.weight()) + ": " + of(part.value())));
    } else if (value instanceof Value.Truncated cut) {
      return call(
          "truncated", Stream.of(of(cut.value()), Family.text(cut.min()), Family.text(cut.max())));
    } else if (value instanceof Value.Scaled scaled) {
      return call(
          "scaled",
          Stream.of(
              of(scaled.value()), Family.text(scaled.factor()), Family.text(scaled.offset())));
    }
    Family.Member member = Family.of(value);
    return call(
        member.family().label().toLowerCase(Locale.ROOT),
        member.numbers().stream().map(Family::text));
  }

  private static String call(String function, Stream<String> arguments) {
    return arguments.collect(Collectors.joining(", ", function + "(", ")"));
  }

  public static Value parse(String text) {
    ValueNotation parser = new ValueNotation(text);
    Value value = parser.value(0);
    parser.expect("");
    return value;
  }

  private Value value(int depth) {
    String word = take();
    if (!token.equals("(")) {
      return new Value.Constant(number(word));
    } else if (depth > DEEPEST) {
      throw unreadable();
    }
    take();
    Value value = arguments(word.toLowerCase(Locale.ROOT), depth + 1);
    expect(")");
    return value;
  }

  private Value arguments(String function, int depth) {
    return switch (function) {
      case "observed" ->
          new Value.Observed(list(() -> number(take())).stream().mapToDouble(x -> x).toArray());
      case "mixture" -> new Value.Mixture(list(() -> part(depth)));
      case "truncated" -> new Value.Truncated(value(depth), nextNumber(), nextNumber());
      case "scaled" -> new Value.Scaled(value(depth), nextNumber(), nextNumber());
      default -> member(function, list(() -> number(take())));
    };
  }

  private Value.Mixture.Part part(int depth) {
    double weight = number(take());
    expect(":");
    return new Value.Mixture.Part(weight, value(depth));
  }

  private static Value member(String function, List<Double> numbers) {
    return Arrays.stream(Family.values())
        .filter(family -> family.label().equalsIgnoreCase(function))
        .filter(family -> family.parameters().size() == numbers.size())
        .map(family -> new Family.Member(family, numbers).value())
        .findFirst()
        .orElseThrow(ValueNotation::unreadable);
  }

  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>(List.of(item.get()));
    while (token.equals(",")) {
      take();
      items.add(item.get());
    }
    return items;
  }

  private double nextNumber() {
    expect(",");
    return number(take());
  }

  /** Java would read "2d" as 2, where a person meant two days. */
  private static double number(String text) {
    try {
      if (!text.matches(".*[dDfF]")) {
        return Double.parseDouble(text);
      }
    } catch (NumberFormatException e) {
      throw unreadable();
    }
    throw unreadable();
  }

  private void expect(String expected) {
    if (!take().equals(expected)) {
      throw unreadable();
    }
  }

  private String take() {
    String taken = token;
    token = tokens.find() ? tokens.group(1) : "";
    return taken;
  }

  public static WqlException unreadable() {
    return new WqlException(
        ErrorCode.VALUE,
        "It must be a number, a list of observed numbers, or a distribution without units, such as"
            + " 'lognormal(1500, 600)'.");
  }
}
