package org.wql.translator;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.PatternVariable;
import org.wql.translator.grammar.WqlParser.ExpressionContext;
import org.wql.translator.grammar.WqlParser.FigureContext;
import org.wql.translator.grammar.WqlParser.LinkContext;
import org.wql.translator.grammar.WqlParser.ListedWayContext;
import org.wql.translator.grammar.WqlParser.OptionContext;
import org.wql.translator.grammar.WqlParser.PatternContext;
import org.wql.translator.grammar.WqlParser.TermContext;

/**
 * The variables that a part of a pattern can see. Those that occur only under NOT are local to it.
 */
final class PatternScope {
  private final @Nullable PatternScope outer;
  private final Map<String, PatternVariable> own = new HashMap<>();

  private PatternScope(@Nullable PatternScope outer, ParserRuleContext tree) {
    this.outer = outer;
    declareAll(tree);
  }

  static PatternScope of(PatternContext tree) {
    return new PatternScope(null, tree);
  }

  PatternScope under(FigureContext negated) {
    return new PatternScope(this, negated);
  }

  private void declareAll(ParserRuleContext tree) {
    if (tree instanceof TermContext term) {
      declare(term.variable, PatternVariable.Sort.NODE);
    } else if (tree instanceof LinkContext link) {
      declare(link.variable, PatternVariable.Sort.TRANSITION);
    } else if (tree instanceof ListedWayContext path) {
      declare(path.variable, PatternVariable.Sort.PATH);
    }
    for (ParserRuleContext child : tree.getRuleContexts(ParserRuleContext.class)) {
      if (!(child instanceof ExpressionContext
          || (child instanceof OptionContext option && option.NOT() != null))) {
        declareAll(child);
      }
    }
  }

  private void declare(@Nullable Token name, PatternVariable.Sort sort) {
    if (name == null) {
      return;
    }
    PatternVariable known = find(name.getText());
    if (known == null) {
      own.put(name.getText(), new PatternVariable(name.getText(), sort));
    } else if (known.sort() != sort) {
      throw new WqlException(
          ErrorCode.DUPLICATE_NAME,
          Source.place(name),
          "%s is a %s elsewhere, and cannot be a %s too."
              .formatted(name.getText(), shown(known.sort()), shown(sort)));
    }
  }

  private static String shown(PatternVariable.Sort sort) {
    return sort == PatternVariable.Sort.NODE ? "state" : sort.name().toLowerCase(Locale.ROOT);
  }

  private @Nullable PatternVariable find(String name) {
    return own.containsKey(name) || outer == null ? own.get(name) : outer.find(name);
  }

  PatternVariable variable(Token name) {
    PatternVariable variable = find(name.getText());
    if (variable == null) {
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          Source.place(name),
          "The variable %s is unbound: no part outside NOT binds it.%s"
              .formatted(name.getText(), Suggestions.nearest(name.getText(), names().toList())));
    }
    return variable;
  }

  private Stream<String> names() {
    return Stream.concat(own.keySet().stream(), outer == null ? Stream.empty() : outer.names());
  }
}
