package org.wql.engine.query.find;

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
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Find;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.PatternVariable;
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
    SearchContext search = new SearchContext(execution, options);
    List<Conjunction> conjunctions = Conjunction.of(find.pattern());
    CandidateWorkflows candidates = new CandidateWorkflows(search, catalog, find.workflows());
    JoinPlanner planner = new JoinPlanner(search);
    List<CompiledAlternative> alternatives =
        conjunctions.stream()
            .map(each -> alternative(find, each, search, planner, candidates))
            .toList();
    candidates.warnOfUnknownNames(find.pattern());

    List<WorkflowName> workflows = candidates.workflows();
    MatchStream hits =
        new MatchStream(
            search,
            alternatives,
            position ->
                position < workflows.size()
                    ? IndexedWorkflow.of(catalog.workflow(workflows.get(position).uri()))
                    : WorkflowAnchors.nowhere());
    List<Heading> headings =
        find.columns().stream()
            .filter(column -> !column.name().isEmpty())
            .map(column -> new Heading(column.name(), unit(column.formula())))
            .toList();
    return new Result(headings, new FoundRows(find, search, hits, options), () -> info(search));
  }

  private CompiledAlternative alternative(
      Find find,
      Conjunction conjunction,
      SearchContext search,
      JoinPlanner planner,
      CandidateWorkflows candidates) {
    Set<PatternVariable> variables = conjunction.variables();
    BitSet positions = candidates.of(conjunction);
    List<JoinPlan> plans;
    if (variables.isEmpty() || !conjunction.states().isEmpty()) {
      plans = List.of(planner.plan(conjunction, Set.of()));
    } else {
      boolean listed = !find.workflows().isEmpty();
      plans =
          new WorkflowAnchors(search, execution.catalog(), conjunction, listed)
              .plans(planner, conjunction);
      positions.set(candidates.workflows().size(), !listed);
    }
    FormulaEvaluator evaluator = new FormulaEvaluator(search, conjunction, variables);
    List<FormulaEvaluator.Term> terms =
        Stream.concat(
                find.columns().stream().map(Find.FindColumn::formula),
                find.order().stream().map(Find.FindOrder::formula))
            .map(evaluator::compile)
            .toList();
    return new CompiledAlternative(
        positions,
        plans,
        terms,
        new MatchDrawing(search, conjunction),
        match -> identity(match, variables, search));
  }

  /** What the variables are bound to, and which states the quoted names have matched. */
  private static Object identity(
      Match match, Set<PatternVariable> variables, SearchContext search) {
    return variables.stream()
        .map(
            variable ->
                List.of(
                    variable.isNamed() ? variable.name() : "", match.get(search.slot(variable))))
        .collect(Collectors.toSet());
  }

  private static Map<String, Object> info(SearchContext search) {
    OptionalDouble error = search.chances().error();
    if (error.isEmpty()) {
      return Map.of("warnings", search.warnings());
    }
    String warning =
        "Some probabilities were simulated or bounded, and may be off by up to %s."
            .formatted(
                WqlText.number(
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
