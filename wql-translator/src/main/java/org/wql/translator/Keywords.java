package org.wql.translator;

import java.util.List;
import org.antlr.v4.runtime.atn.ATN;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser;

/** The keywords of the grammar. */
final class Keywords {
  private Keywords() {}

  /** All of them, read from the rule that lets each be a name. */
  static List<String> all() {
    ATN grammar = WqlParser._ATN;
    return grammar.nextTokens(grammar.ruleToStartState[WqlParser.RULE_word]).toList().stream()
        .filter(type -> type != WqlLexer.WORD && type != WqlLexer.UNIT)
        .map(WqlParser.VOCABULARY::getSymbolicName)
        .toList();
  }
}
