package org.wql.translator;

import java.math.BigDecimal;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Ref;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.NameContext;
import org.wql.translator.grammar.WqlParser.QuantityContext;
import org.wql.translator.grammar.WqlParser.RefContext;
import org.wql.translator.grammar.WqlParser.ScalarContext;
import org.wql.translator.grammar.WqlParser.VariableNameContext;

/** Reads names, URIs and numbers, with the parameters and the CONTEXT that hold. */
final class Terms {
  private static final Pattern ABSOLUTE = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*+:\\S*+");
  private static final Pattern URI_IN_PARAMETER =
      Pattern.compile("<(?:[a-zA-Z][a-zA-Z0-9+.-]*+)?:[^\\s<>]++>|(?:urn:|[a-z]++://)\\S++");

  private final Map<String, ?> parameters;
  private final Limits limits;
  private @Nullable String context;

  Terms(Map<String, ?> parameters, @Nullable String context, Limits limits) {
    this.parameters = parameters;
    this.context = context;
    this.limits = limits;
  }

  @Nullable String context() {
    return context;
  }

  void setContext(Token token) {
    String prefix =
        withoutBrackets(token.getType() == WqlLexer.URI ? token.getText() : text(token));
    if (!ABSOLUTE.matcher(prefix).matches()) {
      throw new WqlException(
          ErrorCode.SYNTAX,
          Source.place(token),
          "A CONTEXT is a whole URI, such as <http://example.org/stroke#>.");
    }
    context = prefix;
  }

  /** The depth of what lies that many levels further down, if the limit allows it. */
  int deeper(int depth, int levels, ParserRuleContext tree) {
    return NestingLimit.check(depth + levels, limits, Source.place(tree));
  }

  String name(NameContext tree) {
    return text(tree.getStart());
  }

  String name(VariableNameContext tree) {
    return name(tree.name()) + tree.getText().substring(tree.name().getText().length());
  }

  /** A word, a string or a parameter, as text. */
  String text(Token token) {
    return switch (token.getType()) {
      case WqlLexer.STRING -> StringLiterals.unquote(token);
      case WqlLexer.PARAMETER -> asName(parameter(token), token);
      default -> token.getText();
    };
  }

  /** A record's name, which is never a URI. */
  Ref nameRef(NameContext tree) {
    return new Ref(Ref.RefKind.NAME, name(tree), Source.place(tree));
  }

  List<Ref> nameRefs(List<NameContext> trees) {
    return trees.stream()
        .flatMap(
            tree ->
                texts(tree.getStart()).stream()
                    .map(name -> new Ref(Ref.RefKind.NAME, name, Source.place(tree))))
        .toList();
  }

  Ref ref(RefContext tree) {
    return ref(tree.getStart());
  }

  Ref ref(Token token) {
    return ref(token, text(token));
  }

  @Nullable Ref optionalRef(@Nullable RefContext tree) {
    return tree == null ? null : ref(tree);
  }

  /** A parameter among them may be a list. */
  List<Ref> refs(List<RefContext> trees) {
    return trees.stream().flatMap(tree -> refs(tree.getStart())).toList();
  }

  Stream<Ref> refs(Token token) {
    return texts(token).stream().map(text -> ref(token, text));
  }

  private Ref ref(Token token, String text) {
    SourcePosition place = Source.place(token);
    boolean uri =
        token.getType() == WqlLexer.URI
            || (token.getType() == WqlLexer.PARAMETER && URI_IN_PARAMETER.matcher(text).matches());
    if (!uri) {
      return new Ref(Ref.RefKind.NAME, text, place);
    }
    String inside = withoutBrackets(text);
    if (ABSOLUTE.matcher(inside).matches()) {
      return new Ref(Ref.RefKind.URI, inside, place);
    }
    String local = inside.startsWith(":") ? inside.substring(1).strip() : inside;
    return context == null
        ? new Ref(Ref.RefKind.LOCAL, local, place)
        : new Ref(Ref.RefKind.URI, context + local, place);
  }

  private static String withoutBrackets(String uri) {
    return uri.startsWith("<") && uri.endsWith(">")
        ? uri.substring(1, uri.length() - 1).strip()
        : uri;
  }

  private List<String> texts(Token token) {
    if (token.getType() == WqlLexer.PARAMETER && parameter(token) instanceof Collection<?> list) {
      if (list.isEmpty()) {
        throw wrongParameter(token, "a list with at least one name");
      }
      return list.stream().map(each -> asName(each, token)).toList();
    }
    return List.of(text(token));
  }

  private static String asName(@Nullable Object value, Token token) {
    if (value instanceof String || value instanceof Long || value instanceof Integer) {
      return value.toString();
    }
    throw wrongParameter(token, "a name");
  }

  Quantity quantity(QuantityContext tree) {
    TerminalNode parameter = tree.PARAMETER();
    if (parameter == null) {
      return quantity(tree.getText(), Source.place(tree));
    }
    Quantity given = quantity(parameter.getSymbol());
    String unit = tree.getStop().getType() == WqlLexer.PARAMETER ? "" : tree.getStop().getText();
    if (!unit.isEmpty() && !given.unit().isEmpty()) {
      throw wrongParameter(parameter.getSymbol(), "a number with no unit of its own");
    }
    return new Quantity(
        tree.getStart().getText().equals("-") ? given.number().negate() : given.number(),
        given.unit() + unit.toLowerCase(Locale.ROOT),
        given.place());
  }

  /** A number, or a parameter that holds a number, a duration or text such as "25 min". */
  Quantity quantity(Token token) {
    SourcePosition place = Source.place(token);
    if (token.getType() != WqlLexer.PARAMETER) {
      return quantity(token.getText(), place);
    }
    Object value = parameter(token);
    if (value instanceof TemporalAmount duration) {
      return new Quantity(seconds(duration), "s", place);
    }
    return Quantity.parse(value.toString(), place)
        .orElseThrow(() -> wrongParameter(token, "a number"));
  }

  static Quantity quantity(String written, SourcePosition place) {
    return Quantity.parse(written, place).orElseThrow(() -> Quantity.unknownUnit(written, place));
  }

  private static BigDecimal seconds(TemporalAmount duration) {
    return duration.getUnits().stream()
        .map(
            unit ->
                BigDecimal.valueOf(unit.getDuration().toNanos(), 9)
                    .multiply(BigDecimal.valueOf(duration.get(unit))))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** A Double, a String or a Boolean. */
  Object scalar(ScalarContext tree) {
    Token first = tree.getStart();
    if (first.equals(tree.getStop()) && first.getType() == WqlLexer.PARAMETER) {
      return scalar(first);
    } else if (tree.quantity() == null) {
      return truthValue(tree).map(Object.class::cast).orElseGet(() -> name(tree.name()));
    }
    boolean word =
        first.getType() == WqlLexer.DIGITS_AND_LETTERS
            && Quantity.parse(first.getText(), SourcePosition.NONE).isEmpty();
    return word ? first.getText() : (Object) quantity(tree.quantity()).value();
  }

  /** A parameter as a Double, a String or a Boolean. */
  Object scalar(Token parameter) {
    Object value = parameter(parameter);
    return value instanceof String || value instanceof Boolean
        ? value
        : (Object) quantity(parameter).value();
  }

  static Optional<Boolean> truthValue(ParserRuleContext word) {
    return Optional.of(Source.folded(word))
        .filter(text -> text.equals("true") || text.equals("false"))
        .map(Boolean::valueOf);
  }

  Object parameter(Token token) {
    String name = token.getText().substring(1);
    Object value = parameters.get(name);
    if (value == null) {
      throw new WqlException(
          ErrorCode.PARAMETER,
          Source.place(token),
          parameters.containsKey(name)
              ? "The parameter $" + name + " is null."
              : "The parameter $%s was not given.%s"
                  .formatted(name, Suggestions.nearest(name, parameters.keySet())));
    }
    return value;
  }

  private static WqlException wrongParameter(Token token, String expected) {
    return new WqlException(
        ErrorCode.PARAMETER,
        Source.place(token),
        "The parameter %s must be %s here.".formatted(token.getText(), expected));
  }
}
