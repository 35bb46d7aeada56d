package org.wql.translator;

import java.util.Locale;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;

/** Where a part of the parse tree stands in the script, and how it was written. */
final class Source {
  private Source() {}

  static SourcePosition place(Token token) {
    return new SourcePosition(token.getLine(), token.getCharPositionInLine() + 1);
  }

  static SourcePosition place(ParserRuleContext tree) {
    return place(tree.getStart());
  }

  static SourcePosition placeAfter(Token token) {
    String text = token.getText();
    int lineStart = text.lastIndexOf('\n') + 1;
    return new SourcePosition(
        token.getLine() + (int) text.chars().filter(c -> c == '\n').count(),
        (lineStart == 0 ? place(token).column() : 1)
            + text.codePointCount(lineStart, text.length()));
  }

  static String text(ParserRuleContext tree) {
    return text(tree.getStart(), tree.getStop());
  }

  static String text(Token first, Token last) {
    return first.getInputStream().getText(Interval.of(first.getStartIndex(), last.getStopIndex()));
  }

  /** The text in lower case, for the words whose case is ignored. */
  static String folded(ParserRuleContext tree) {
    return tree.getText().toLowerCase(Locale.ROOT);
  }

  static WqlException error(ErrorCode code, ParserRuleContext tree, String message) {
    return new WqlException(code, place(tree), message);
  }
}
