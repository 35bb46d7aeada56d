package org.wql.translator;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Visits;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.RecordEdit;
import org.wql.engine.plan.Subject;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.AssignmentContext;
import org.wql.translator.grammar.WqlParser.DecisionFactContext;
import org.wql.translator.grammar.WqlParser.DoneFactContext;
import org.wql.translator.grammar.WqlParser.FactContext;
import org.wql.translator.grammar.WqlParser.FactsContext;
import org.wql.translator.grammar.WqlParser.LoadFactContext;
import org.wql.translator.grammar.WqlParser.NameContext;
import org.wql.translator.grammar.WqlParser.RefContext;
import org.wql.translator.grammar.WqlParser.SubjectContext;
import org.wql.translator.grammar.WqlParser.ValueContext;
import org.wql.translator.grammar.WqlParser.ValueFactContext;
import org.wql.translator.grammar.WqlParser.VariableFactContext;
import org.wql.translator.grammar.WqlParser.VisitContext;
import org.wql.translator.grammar.WqlParser.VisitsContext;

/** Builds the facts of a WHERE block, a scenario, a record or a SET. */
final class FactBuilder {
  private record Shape(List<String> parameters, Function<double[], Value> create) {}

  private static final Map<String, Shape> DISTRIBUTIONS =
      Map.of(
          "uniform", new Shape(List.of("min", "max"), x -> new Value.Uniform(x[0], x[1])),
          "normal", new Shape(List.of("mean", "sd"), x -> new Value.Normal(x[0], x[1])),
          "exponential", new Shape(List.of("mean"), x -> new Value.Exponential(x[0])),
          "lognormal", new Shape(List.of("mean", "sd"), x -> new Value.LogNormal(x[0], x[1])),
          "gamma", new Shape(List.of("mean", "sd"), x -> new Value.Gamma(x[0], x[1])),
          "triangular",
              new Shape(
                  List.of("min", "mode", "max"), x -> new Value.Triangular(x[0], x[1], x[2])));

  private final Terms terms;

  FactBuilder(Terms terms) {
    this.terms = terms;
  }

  static List<String> distributions() {
    return DISTRIBUTIONS.keySet().stream().sorted().toList();
  }

  List<Fact> facts(FactsContext tree) {
    DoneFactContext step = tree.getRuleContext(DoneFactContext.class, 0);
    if (step != null) {
      throw Source.error(
          ErrorCode.SYNTAX,
          step,
          "DONE is a step of a record. Add it with ALTER RECORD, and ask with RESUME RECORD.");
    }
    return factsBesideSteps(tree);
  }

  List<RecordEdit.Done> steps(FactsContext tree) {
    return tree.getRuleContexts(DoneFactContext.class).stream()
        .map(
            step ->
                new RecordEdit.Done(
                    terms.ref(step.ref()),
                    step.quantity() == null ? null : terms.quantity(step.quantity()).duration()))
        .toList();
  }

  List<Fact> factsBesideSteps(FactsContext tree) {
    List<Fact> facts = new ArrayList<>();
    Token previous = tree.getStart();
    for (FactContext fact : tree.fact()) {
      refuseMistypedUnit(previous, fact);
      if (!(fact instanceof DoneFactContext)) {
        facts.add(fact(fact));
      }
      previous = fact.getStop();
    }
    return facts;
  }

  /** In {@code time(a) = 5 mn}, the grammar takes the last word for the name of a transition. */
  private static void refuseMistypedUnit(Token previous, FactContext fact) {
    Token first = fact.getStart();
    if (previous.getType() == WqlLexer.NUMBER
        && first.getType() == WqlLexer.WORD
        && first.equals(fact.getStop())
        && first.getTokenIndex() == previous.getTokenIndex() + 1) {
      throw Quantity.unknownUnit(first.getText(), Source.place(first));
    }
  }

  private Fact fact(FactContext tree) {
    SourcePosition place = Source.place(tree);
    if (tree instanceof LoadFactContext load) {
      return new LoadFactBuilder(terms, this).build(load.load());
    } else if (tree instanceof VariableFactContext variable) {
      return new Fact.VariableFact(
          terms.name(variable.variableName()), terms.scalar(variable.scalar()), place);
    } else if (tree instanceof DecisionFactContext decision) {
      Visits visits = decision.visits() == null ? Visits.ALL : visits(decision.visits());
      return new Fact.DecisionFact(subject(decision.source, decision.target), visits, place);
    }
    AssignmentContext assignment = ((ValueFactContext) tree).assignment();
    if (assignment.OF() != null) {
      throw Source.error(
          ErrorCode.SYNTAX,
          assignment.ref(),
          "A fact is about the statement's workflow: leave OF out.");
    }
    return assignment(assignment);
  }

  private Visits visits(VisitsContext tree) {
    List<VisitContext> ends = tree.visit();
    try {
      return new Visits(visit(ends.get(0), 1), visit(ends.get(ends.size() - 1), Visits.UNBOUNDED));
    } catch (WqlException e) {
      throw e.at(Source.place(tree));
    }
  }

  private int visit(VisitContext tree, int open) {
    return tree.getText().equals("*")
        ? open
        : (int) Math.min(terms.quantity(tree.getStart()).whole("A visit"), Visits.UNBOUNDED);
  }

  Subject subject(SubjectContext tree) {
    if (tree.arrow != null && (tree.source == null || tree.target == null)) {
      return new Subject.EveryEdge(terms.optionalRef(tree.source), terms.optionalRef(tree.target));
    }
    return tree.source == null ? new Subject.EveryState() : subject(tree.source, tree.target);
  }

  private Subject subject(RefContext source, @Nullable RefContext target) {
    return target == null
        ? new Subject.Named(terms.ref(source))
        : new Subject.Edge(terms.ref(source), terms.ref(target));
  }

  /** In quotes, {@code time} and {@code probability} are the names of costs. */
  static boolean isProbability(NameContext tree) {
    return Source.folded(tree).equals("probability");
  }

  Measure measure(NameContext tree) {
    return Source.folded(tree).equals("time") ? Measure.TIME : new Measure(terms.name(tree));
  }

  Fact assignment(AssignmentContext tree) {
    try {
      return isProbability(tree.name()) ? probability(tree) : amount(tree);
    } catch (WqlException e) {
      if (e.code() != ErrorCode.VALUE) {
        throw e;
      }
      String element = tree.name().getText() + "(" + Source.text(tree.subject()) + ")";
      throw new WqlException(e.code(), e.place(), element + ": " + e.detail())
          .at(Source.place(tree));
    }
  }

  private Fact probability(AssignmentContext tree) {
    if (tree.value() == null || tree.value().word() != null) {
      throw new WqlException(ErrorCode.VALUE, "A probability is set to a number, such as = 30%.");
    }
    if (tree.subject().arrow != null && tree.subject().target == null) {
      throw new WqlException(ErrorCode.VALUE, "Name the state that the transition leads to.");
    }
    double probability = terms.quantity(tree.value().quantity(0)).ratio();
    Transition.requireProbability(probability);
    return new Fact.ProbabilityFact(subject(tree.subject()), probability, Source.place(tree));
  }

  private Fact amount(AssignmentContext tree) {
    Measure measure = measure(tree.name());
    Subject subject = subject(tree.subject());
    if (tree.value() == null) {
      double factor = terms.quantity(tree.quantity()).ratio();
      if (measure.isTime() && factor < 0) {
        throw new WqlException(ErrorCode.VALUE, "A time may not be negative.");
      }
      return new Fact.ScaleFact(measure, subject, factor, Source.place(tree));
    }
    Value value = value(tree.value(), measure);
    if (measure.isTime()) {
      Values.requireTime(value);
    }
    return new Fact.AmountFact(measure, subject, value, Source.place(tree));
  }

  Value value(ValueContext tree, Measure measure) {
    double[] numbers =
        tree.quantity().stream()
            .mapToDouble(each -> terms.quantity(each).amount(measure))
            .toArray();
    if (tree.word() == null) {
      return new Value.Constant(numbers[0]);
    }
    String name = Source.folded(tree.word());
    Shape shape = DISTRIBUTIONS.get(name);
    if (shape == null) {
      throw Source.error(
          ErrorCode.VALUE,
          tree,
          "There is no distribution \"%s\".%s"
              .formatted(name, Suggestions.nearest(name, DISTRIBUTIONS.keySet())));
    }
    if (shape.parameters().size() != numbers.length) {
      throw Source.error(
          ErrorCode.VALUE,
          tree,
          "Expected %s(%s).".formatted(name, String.join(", ", shape.parameters())));
    }
    return shape.create().apply(numbers);
  }
}
