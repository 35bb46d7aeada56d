package org.wql.translator;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.translator.grammar.WqlParser;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.StatementContext;

/** The tokens between two semicolons: any number of statements, or one guard. */
final class TokenGroup {
  /** Ties the size of a parse tree, and so its memory, to the limit on script length. */
  private static final int BYTES_PER_NODE = 8;

  private final List<Token> tokens;
  private final boolean endsScript;
  private final Limits limits;
  private @Nullable Outcome outcome;

  /** The statements before the first error, and that error. */
  private record Outcome(
      List<StatementContext> sound, @Nullable WqlException error, boolean endsEarly) {}

  TokenGroup(List<Token> tokens, boolean endsScript, Limits limits) {
    this.tokens = tokens;
    this.endsScript = endsScript;
    this.limits = limits;
  }

  static long mostNodes(Limits limits) {
    return Math.max(limits.scriptLength() / BYTES_PER_NODE, 100_000);
  }

  /** All statements, or the first error. */
  List<StatementContext> statements() {
    WqlException error = outcome().error();
    if (error != null) {
      throw error;
    }
    return soundStatements();
  }

  List<StatementContext> soundStatements() {
    return outcome().sound();
  }

  /** What follows the sound statements, if there is an error. */
  Optional<Part> brokenRest(@Nullable String context) {
    if (outcome().error() == null) {
      return Optional.empty();
    }
    Token first = tokens.get(indexAfter(soundStatements()));
    String text = Source.text(first, tokens.get(tokens.size() - 1));
    return Optional.of(new Part(text, Source.place(first), context, false));
  }

  boolean isIncomplete() {
    return endsScript && outcome().endsEarly();
  }

  Optional<ExpressionContext> guard() {
    if (!endsScript || tokens.isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(parse(WqlParser::guard).expression());
    } catch (ParseCancellationException e) {
      return Optional.empty();
    }
  }

  private Outcome outcome() {
    if (outcome == null) {
      outcome = tokens.isEmpty() ? new Outcome(List.of(), null, false) : parseStatements();
    }
    return outcome;
  }

  private Outcome parseStatements() {
    try {
      return new Outcome(parse(WqlParser::statements).statement(), null, false);
    } catch (WqlException pastLimit) {
      return new Outcome(List.of(), pastLimit, false);
    } catch (ParseCancellationException e) {
      List<StatementContext> sound = before((RecognitionException) requireNonNull(e.getCause()));
      SyntaxDiagnosis diagnosis =
          SyntaxDiagnosis.of(tokens.subList(indexAfter(sound), tokens.size()));
      return new Outcome(sound, diagnosis.error(), diagnosis.endsEarly());
    }
  }

  /**
   * All but the last statement begun. That one is suspect even if it looks whole: in {@code DELETE
   * NODE a OFF w}, the deletion must not run.
   */
  private static List<StatementContext> before(RecognitionException failure) {
    ParserRuleContext root = (ParserRuleContext) failure.getCtx();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    List<StatementContext> begun = root.getRuleContexts(StatementContext.class);
    return begun.subList(0, Math.max(0, begun.size() - 1));
  }

  private static int indexAfter(List<StatementContext> statements) {
    return statements.isEmpty()
        ? 0
        : statements.get(statements.size() - 1).getStop().getTokenIndex() + 1;
  }

  private <T> T parse(Function<WqlParser, T> rule) {
    checkSize(tokens.size());
    checkBrackets();
    try {
      try {
        return rule.apply(parser(PredictionMode.SLL));
      } catch (ParseCancellationException needsFullContext) {
        return rule.apply(parser(PredictionMode.LL));
      }
    } catch (StackOverflowError e) {
      throw new WqlException(
          ErrorCode.LIMIT,
          Source.place(tokens.get(0)),
          "The nesting is deeper than this Java's stack allows.");
    }
  }

  private WqlParser parser(PredictionMode mode) {
    WqlParser parser =
        new WqlParser(new CommonTokenStream(new ListTokenSource(tokens))) {
          private long nodes;

          @Override
          public void enterRule(ParserRuleContext node, int state, int rule) {
            checkSize(++nodes);
            super.enterRule(node, state, rule);
          }
        };
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(mode);
    return parser;
  }

  private void checkSize(long nodes) {
    if (nodes > mostNodes(limits)) {
      throw new WqlException(
          ErrorCode.LIMIT,
          Source.place(tokens.get(0)),
          "This is past the limit on statement length, %d parts between two semicolons. Write several statements, with ; between them."
              .formatted(mostNodes(limits)));
    }
  }

  private void checkBrackets() {
    int depth = 0;
    for (Token token : tokens) {
      String literal = WqlParser.VOCABULARY.getLiteralName(token.getType());
      if ("'('".equals(literal) || "'{'".equals(literal)) {
        NestingLimit.check(++depth, limits, Source.place(token));
      } else if ("')'".equals(literal) || "'}'".equals(literal)) {
        depth = Math.max(0, depth - 1);
      }
    }
  }
}
