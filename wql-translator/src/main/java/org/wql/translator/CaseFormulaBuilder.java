package org.wql.translator;

import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardFunctions;
import org.wql.engine.base.InstantText;
import org.wql.engine.base.Suggestions;
import org.wql.engine.plan.LogFunction;
import org.wql.translator.grammar.WqlParser.ParameterContext;
import org.wql.translator.grammar.WqlParser.PrimaryContext;

/** Builds a condition or a value of recorded cases, and checks the functions that it calls. */
final class CaseFormulaBuilder extends GuardBuilder {
  private final boolean inColumn;

  /** Outside columns, a call that cannot be read is unknown, as it is in any guard. */
  CaseFormulaBuilder(Terms terms, boolean inColumn) {
    super(terms);
    this.inColumn = inColumn;
  }

  @Override
  Guard primary(PrimaryContext tree, int depth) {
    if (tree instanceof ParameterContext
        && terms.parameter(tree.getStart()) instanceof Temporal instant) {
      return new Guard.Literal(instant.toString());
    }
    Guard formula = super.primary(tree, depth);
    if (!(formula instanceof Guard.Call call)) {
      return formula;
    }
    LogFunction function = LogFunction.named(call.function());
    if (function != null && function.accepts(call.arguments())) {
      if (function == LogFunction.STEP && !inColumn) {
        throw Source.error(
            ErrorCode.COLUMNS,
            tree,
            "This condition chooses whole cases. %s is a column or key of MEASURE."
                .formatted(Source.text(tree)));
      }
      return function.takesValue() ? withQuotedVariable(call) : call;
    } else if (!inColumn || GuardFunctions.accepts(call.function(), call.arguments().size())) {
      return call;
    }
    throw Source.error(ErrorCode.COLUMNS, tree, refusal(function, tree));
  }

  /** As in any column, a name that is no word stands in quotes. */
  private static Guard withQuotedVariable(Guard.Call call) {
    List<Guard> arguments = new ArrayList<>(call.arguments());
    if (arguments.get(0) instanceof Guard.Literal literal
        && literal.value() instanceof String name
        && InstantText.parse(name).isEmpty()) {
      arguments.set(0, new Guard.Variable(name));
    }
    return new Guard.Call(call.function(), arguments);
  }

  private static String refusal(@Nullable LogFunction function, PrimaryContext tree) {
    if (function == null) {
      return "A case has no value %s.%s"
          .formatted(
              Source.text(tree),
              Suggestions.nearest(
                  tree.getText(),
                  Arrays.stream(LogFunction.values()).map(LogFunction::example).toList()));
    }
    return "Write this function as in %s%s."
        .formatted(
            function.example(), function == LogFunction.BAND ? ", with bounds that rise" : "");
  }
}
