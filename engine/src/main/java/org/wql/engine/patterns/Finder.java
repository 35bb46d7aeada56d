package org.wql.engine.patterns;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Find;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.Options;
import org.wql.engine.plan.Spelling;
import org.wql.engine.plan.Variable;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;

/** Answers FIND. */
public final class Finder {
  private final Execution execution;

  public Finder(Execution execution) {
    this.execution = execution;
  }

  public Result find(Find find) {
    Catalog catalog = execution.catalog();
    Options options = execution.options().with(find.options());
    Search search = new Search(execution, options);
    List<Conjunction> conjunctions = Conjunction.of(find.pattern());
    Candidates candidates = new Candidates(search, catalog, find.workflows());
    Planner planner = new Planner(search);
    List<Alternative> alternatives =
        conjunctions.stream()
            .map(each -> alternative(find, each, search, planner, candidates))
            .toList();
    candidates.warnOfUnknownNames(find.pattern());

    List<WorkflowName> workflows = candidates.workflows();
    Hits hits =
        new Hits(
            search,
            alternatives,
            position ->
                position < workflows.size()
                    ? Shape.of(catalog.workflow(workflows.get(position).uri()))
                    : Anchors.nowhere());
    List<Heading> headings =
        find.columns().stream()
            .filter(column -> !column.name().isEmpty())
            .map(column -> new Heading(column.name(), unit(column.formula())))
            .toList();
    return new Result(headings, new FoundRows(find, search, hits, options), () -> info(search));
  }

  private Alternative alternative(
      Find find, Conjunction conjunction, Search search, Planner planner, Candidates candidates) {
    Set<Variable> variables = conjunction.variables();
    BitSet positions = candidates.of(conjunction);
    List<Plan> plans;
    if (variables.isEmpty() || !conjunction.states().isEmpty()) {
      plans = List.of(planner.plan(conjunction, Set.of()));
    } else {
      boolean listed = !find.workflows().isEmpty();
      plans =
          new Anchors(search, execution.catalog(), conjunction, listed).plans(planner, conjunction);
      positions.set(candidates.workflows().size(), !listed);
    }
    Evaluator evaluator = new Evaluator(search, conjunction, variables);
    List<Evaluator.Term> terms =
        Stream.concat(
                find.columns().stream().map(Find.Column::formula),
                find.order().stream().map(Find.Order::formula))
            .map(evaluator::compile)
            .toList();
    return new Alternative(
        positions,
        plans,
        terms,
        new Drawing(search, conjunction),
        match -> identity(match, variables, search));
  }

  /** What the variables are bound to, and which states the quoted names have matched. */
  private static Object identity(Match match, Set<Variable> variables, Search search) {
    return variables.stream()
        .map(
            variable ->
                List.of(
                    variable.isNamed() ? variable.name() : "", match.get(search.slot(variable))))
        .collect(Collectors.toSet());
  }

  private static Map<String, Object> info(Search search) {
    OptionalDouble error = search.chances().error();
    if (error.isEmpty()) {
      return Map.of("warnings", search.warnings());
    }
    String warning =
        "Some probabilities were simulated or bounded, and may be off by up to %s."
            .formatted(
                Spelling.number(
                    new BigDecimal(error.getAsDouble(), new MathContext(2, RoundingMode.UP))
                        .doubleValue()));
    return Map.of(
        "warnings",
        Stream.concat(search.warnings().stream(), Stream.of(warning)).toList(),
        "probabilityError",
        error.getAsDouble());
  }

  private static Heading.Unit unit(Formula formula) {
    if (formula instanceof Formula.Aggregate aggregate
        && aggregate.argument() != null
        && aggregate.function() != Formula.Aggregate.Function.COUNT) {
      return unit(aggregate.argument());
    }
    String name = formula instanceof Formula.Attribute attribute ? attribute.name().text() : "";
    if (formula instanceof Formula.Probability || name.equalsIgnoreCase("probability")) {
      return Heading.Unit.PROBABILITY;
    }
    return name.equalsIgnoreCase("time") ? Heading.Unit.TIME : Heading.Unit.PLAIN;
  }
}
