package org.wql.translator;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.RuleStopState;
import org.antlr.v4.runtime.atn.RuleTransition;
import org.antlr.v4.runtime.atn.Transition;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser;

/**
 * Explains a syntax error. It follows every reading of the tokens through the grammar at once, and
 * so finds the first token that none can take and all that could have stood there. The parser's own
 * report forgets the optional clauses that it has passed.
 */
record SyntaxDiagnosis(WqlException error, boolean endsEarly) {
  private static final int MOST_READINGS = 20_000;
  private static final int LONGEST_QUOTE = 40;
  private static final Set<Integer> OPERATOR_RULES =
      Set.of(
          WqlParser.RULE_expression,
          WqlParser.RULE_conjunction,
          WqlParser.RULE_comparator,
          WqlParser.RULE_sum,
          WqlParser.RULE_product);

  /** A stack of rule calls. Equal stacks are one object. */
  private static final class Calls {
    private final @Nullable Reading caller;
    private final Map<ATNState, Calls> deeper = new HashMap<>();

    Calls(@Nullable Reading caller) {
      this.caller = caller;
    }

    Calls push(ATNState next) {
      return deeper.computeIfAbsent(next, state -> new Calls(new Reading(state, this)));
    }
  }

  private record Reading(ATNState state, Calls calls) {}

  private record Step(int rule, IntervalSet tokens, Reading next) {}

  static SyntaxDiagnosis of(List<Token> tokens) {
    ATNState start = WqlParser._ATN.ruleToStartState[WqlParser.RULE_statements];
    List<Step> steps = steps(List.of(new Reading(start, new Calls(null))));
    for (Token token : tokens) {
      List<Reading> next =
          steps.stream()
              .filter(step -> step.tokens().contains(token.getType()))
              .map(Step::next)
              .toList();
      if (next.isEmpty() || next.size() > MOST_READINGS) {
        return unexpected(token, steps);
      }
      steps = steps(next);
    }
    SourcePosition end = Source.placeAfter(tokens.get(tokens.size() - 1));
    return new SyntaxDiagnosis(
        new WqlException(ErrorCode.SYNTAX, end, "The statement ends too early." + expected(steps)),
        true);
  }

  private static List<Step> steps(List<Reading> readings) {
    List<Step> steps = new ArrayList<>();
    Set<Reading> seen = new HashSet<>();
    Deque<Reading> open = new ArrayDeque<>(readings);
    while (!open.isEmpty()) {
      Reading reading = open.pop();
      Calls calls = reading.calls();
      if (!seen.add(reading)) {
        continue;
      }
      if (reading.state() instanceof RuleStopState) {
        if (calls.caller != null) {
          open.push(calls.caller);
        }
        continue;
      }
      for (Transition way : reading.state().getTransitions()) {
        if (way instanceof RuleTransition call) {
          open.push(new Reading(call.target, calls.push(call.followState)));
        } else if (way.isEpsilon()) {
          open.push(new Reading(way.target, calls));
        } else {
          steps.add(
              new Step(reading.state().ruleIndex, way.label(), new Reading(way.target, calls)));
        }
      }
    }
    return steps;
  }

  private static SyntaxDiagnosis unexpected(Token token, List<Step> steps) {
    int type = token.getType();
    String message =
        switch (type) {
          case WqlLexer.UNCLOSED_STRING -> "This string has no closing quote.";
          case WqlLexer.UNCLOSED_COMMENT -> "This comment has no closing */.";
          default -> "Unexpected " + shown(token.getText()) + "." + expected(steps);
        };
    return new SyntaxDiagnosis(
        new WqlException(ErrorCode.SYNTAX, Source.place(token), message),
        type == WqlLexer.UNCLOSED_STRING || type == WqlLexer.UNCLOSED_COMMENT);
  }

  private static String shown(String text) {
    String start =
        text.codePointCount(0, text.length()) > LONGEST_QUOTE
            ? text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "…"
            : text;
    return start.startsWith("\"") ? start.replaceAll("\\p{Cc}", " ") : WqlText.quoted(start);
  }

  private static String expected(List<Step> steps) {
    boolean mayEnd = steps.stream().anyMatch(step -> step.tokens().contains(Token.EOF));
    IntervalSet openers =
        WqlParser._ATN.nextTokens(WqlParser._ATN.ruleToStartState[WqlParser.RULE_statement]);
    Set<String> words = new TreeSet<>();
    for (Step step : steps) {
      for (int type : step.tokens().toList()) {
        if (type != Token.EOF && !(mayEnd && openers.contains(type))) {
          describe(step.rule(), type).ifPresent(words::add);
        }
      }
    }
    if (words.isEmpty()) {
      return openers.toList().stream()
          .map(WqlParser.VOCABULARY::getSymbolicName)
          .collect(Collectors.joining(", ", " A statement starts with one of ", "."));
    }
    List<String> listed = new ArrayList<>(words);
    if (mayEnd) {
      listed.add("the end of the statement");
    }
    String last = listed.remove(listed.size() - 1);
    return " Expected " + (listed.isEmpty() ? "" : String.join(", ", listed) + " or ") + last + ".";
  }

  /** Leaves out what would only crowd the message: signs, negations and parameters. */
  private static Optional<String> describe(int rule, int type) {
    String literal = WqlParser.VOCABULARY.getLiteralName(type);
    if (rule == WqlParser.RULE_word || rule == WqlParser.RULE_name) {
      return Optional.of("a name");
    } else if (OPERATOR_RULES.contains(rule)) {
      return Optional.of("an operator");
    } else if (rule == WqlParser.RULE_comparison
        || rule == WqlParser.RULE_operand
        || type == WqlLexer.PARAMETER
        || (rule == WqlParser.RULE_primary && type == WqlLexer.PATTERN_VARIABLE)
        || (rule == WqlParser.RULE_quantity && ("'+'".equals(literal) || "'-'".equals(literal)))
        || (rule != WqlParser.RULE_quantity && ("'.'".equals(literal) || "':'".equals(literal)))) {
      return Optional.empty();
    }
    return Optional.of(
        switch (type) {
          case WqlLexer.NUMBER, WqlLexer.DIGITS_AND_LETTERS -> "a number";
          case WqlLexer.STRING -> "a string";
          case WqlLexer.URI -> "a URI";
          case WqlLexer.PATTERN_VARIABLE -> "an @variable";
          case WqlLexer.UNIT -> "a unit of time";
          default ->
              Objects.requireNonNullElse(WqlParser.VOCABULARY.getSymbolicName(type), literal);
        });
  }
}
