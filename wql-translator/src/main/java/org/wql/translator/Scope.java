package org.wql.translator;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.Suggestions;
import org.wql.engine.error.WqlException;
import org.wql.engine.plan.Variable;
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
final class Scope {
  private final @Nullable Scope outer;
  private final Map<String, Variable> own = new HashMap<>();

  private Scope(@Nullable Scope outer, ParserRuleContext tree) {
    this.outer = outer;
    declareAll(tree);
  }

  static Scope of(PatternContext tree) {
    return new Scope(null, tree);
  }

  Scope under(FigureContext negated) {
    return new Scope(this, negated);
  }

  private void declareAll(ParserRuleContext tree) {
    if (tree instanceof TermContext term) {
      declare(term.variable, Variable.Sort.NODE);
    } else if (tree instanceof LinkContext link) {
      declare(link.variable, Variable.Sort.TRANSITION);
    } else if (tree instanceof ListedWayContext path) {
      declare(path.variable, Variable.Sort.PATH);
    }
    for (ParserRuleContext child : tree.getRuleContexts(ParserRuleContext.class)) {
      if (!(child instanceof ExpressionContext
          || (child instanceof OptionContext option && option.NOT() != null))) {
        declareAll(child);
      }
    }
  }

  private void declare(@Nullable Token name, Variable.Sort sort) {
    if (name == null) {
      return;
    }
    Variable known = find(name.getText());
    if (known == null) {
      own.put(name.getText(), new Variable(name.getText(), sort));
    } else if (known.sort() != sort) {
      throw new WqlException(
          ErrorCode.DUPLICATE_NAME,
          Source.place(name),
          "%s is a %s elsewhere, and cannot be a %s too."
              .formatted(name.getText(), shown(known.sort()), shown(sort)));
    }
  }

  private static String shown(Variable.Sort sort) {
    return sort == Variable.Sort.NODE ? "state" : sort.name().toLowerCase(Locale.ROOT);
  }

  private @Nullable Variable find(String name) {
    return own.containsKey(name) || outer == null ? own.get(name) : outer.find(name);
  }

  Variable variable(Token name) {
    Variable variable = find(name.getText());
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
