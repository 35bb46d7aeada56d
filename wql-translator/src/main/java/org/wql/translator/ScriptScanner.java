package org.wql.translator;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.Limits;
import org.wql.translator.grammar.WqlLexer;

/**
 * Reads a script from semicolon to semicolon, so that only one group of tokens is in memory at a
 * time.
 */
final class ScriptScanner {
  private final WqlLexer lexer;
  private final Limits limits;
  private boolean ended;

  ScriptScanner(String text, Limits limits, boolean lineComments) {
    this.lexer = new WqlLexer(CharStreams.fromString(text));
    this.limits = limits;
    lexer.lineComments = lineComments;
    lexer.removeErrorListeners();
  }

  boolean hasNext() {
    return !ended;
  }

  TokenGroup next() {
    List<Token> tokens = new ArrayList<>();
    Token token = lexer.nextToken();
    while (token.getType() != Token.EOF && token.getType() != WqlLexer.SEMICOLON) {
      if (tokens.size() <= TokenGroup.mostNodes(limits)) {
        tokens.add(token);
      } else {
        tokens.set(tokens.size() - 1, token);
      }
      token = lexer.nextToken();
    }
    ended = token.getType() == Token.EOF;
    return new TokenGroup(tokens, ended, limits);
  }
}
