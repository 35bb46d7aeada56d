package org.wql.engine.patterns;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.Trait;
import org.wql.engine.plan.Variable;

/**
 * Orders the parts of a conjunction. It always binds next the variable that is expected to have the
 * fewest values, and tests each part as soon as its variables are bound.
 */
final class Planner {
  private static final double TYPICAL_STATES = 30;

  private final Search search;
  private long planned;

  Planner(Search search) {
    this.search = search;
  }

  /** The given variables are bound before the plan runs. */
  Plan plan(Conjunction conjunction, Set<Variable> given) {
    planned += conjunction.parts().size();
    Conjunction.requireFew(planned);
    return new Ordering(conjunction, given).plan();
  }

  /** The plan of one conjunction while it grows. */
  private final class Ordering {
    private final Conjunction conjunction;
    private final Set<Variable> bound;
    private final Set<Variable> scope;
    private final Set<Variable> states;
    private final List<Constraint> open = new ArrayList<>();
    private final Map<Variable, Double> selectivity = new HashMap<>();

    Ordering(Conjunction conjunction, Set<Variable> given) {
      this.conjunction = conjunction;
      bound = new HashSet<>(given);
      scope = new HashSet<>(given);
      scope.addAll(conjunction.variables());
      states = conjunction.states();
      conjunction.parts().forEach(this::add);
      states.stream().filter(variable -> !given.contains(variable)).forEach(this::addScan);
    }

    Plan plan() {
      List<Predicate<Match>> first = new ArrayList<>();
      conjunction.structural().stream()
          .filter(bound::contains)
          .forEach(each -> first.add(isState(each)));
      first.addAll(readyTests());
      List<Plan.Stage> stages = new ArrayList<>();
      while (!bound.containsAll(scope)) {
        Source source = takeBestSource();
        Variable variable = source.variable();
        List<Predicate<Match>> tests = new ArrayList<>();
        if (states.contains(variable) && !source.givesStates()) {
          tests.add(isState(variable));
        }
        differsFromOthers(variable).ifPresent(tests::add);
        bound.add(variable);
        tests.addAll(readyTests());
        stages.add(new Plan.Stage(search.slot(variable), source.open(), tests));
      }
      return new Plan(first, stages, search.effort());
    }

    private void add(Pattern part) {
      if (part instanceof Pattern.Is is) {
        addTraits(is);
      } else if (part instanceof Pattern.Link link) {
        open.addAll(new LinkPart(link, search).constraints(search));
      } else if (part instanceof Pattern.Way way) {
        WayPart compiled = new WayPart(way, search);
        requireInScope(compiled.listed());
        open.addAll(compiled.constraints());
      } else if (part instanceof Pattern.InstanceOf instance) {
        open.add(new RdfParts(search).instanceOf(instance));
      } else if (part instanceof Pattern.Related related) {
        open.addAll(new RdfParts(search).related(related));
      } else if (part instanceof Pattern.Holds holds) {
        addRule(holds.rule());
      } else {
        addNegation(((Pattern.Not) part).pattern());
      }
    }

    private void requireInScope(Set<Variable> variables) {
      for (Variable variable : variables) {
        if (!scope.contains(variable)) {
          throw new WqlException(
              ErrorCode.UNKNOWN_NAME,
              "WITHOUT or VIA names %s, which one of the alternatives does not bind."
                  .formatted(variable.name()));
        }
      }
    }

    private void addTraits(Pattern.Is is) {
      Variable variable = is.variable();
      if (is.traits().isEmpty()) {
        return;
      } else if (!states.contains(variable)
          && is.traits().size() == 1
          && is.traits().get(0) instanceof Trait.Identified identified) {
        open.add(new RdfParts(search).is(variable, identified.uri()));
        return;
      }
      Filter filter = new Filter(is.traits(), search);
      int slot = search.slot(variable);
      Predicate<Match> test = match -> filter.accepts(match, match.get(slot));
      selectivity.merge(variable, filter.selectivity(), Math::min);
      // Before the costlier tests of the same variable.
      open.add(
          0,
          states.contains(variable)
              ? Constraint.of(
                  Set.of(variable),
                  test,
                  new Source(
                      variable,
                      Set.of(),
                      TYPICAL_STATES,
                      true,
                      match -> Cursor.of(filter.states(match))))
              : Constraint.of(Set.of(variable), test));
    }

    private void addScan(Variable variable) {
      if (!selectivity.containsKey(variable)) {
        Filter any = new Filter(List.of(), search);
        open.add(
            Constraint.of(
                Set.of(variable),
                match -> true,
                new Source(
                    variable,
                    Set.of(),
                    TYPICAL_STATES,
                    true,
                    match -> Cursor.of(any.states(match)))));
      }
    }

    private void addRule(Formula rule) {
      if (rule instanceof Formula.And and) {
        addRule(and.left());
        addRule(and.right());
        return;
      }
      boolean estimates = rule.tree().anyMatch(Formula.Probability.class::isInstance);
      Set<Variable> needs = estimates ? scope : inScope(variablesOf(rule));
      Evaluator.Term term = new Evaluator(search, conjunction, scope).compile(rule);
      open.add(Constraint.of(needs, match -> Boolean.TRUE.equals(term.value(match, null))));
    }

    /** Its own variables differ from all around it, so it waits for those that they could equal. */
    private void addNegation(Pattern negated) {
      Set<Variable> mentioned =
          negated.tree().flatMap(Planner::mentionedIn).collect(Collectors.toSet());
      Set<Variable> needs = inScope(mentioned.stream());
      Set<Boolean> localPaths =
          mentioned.stream()
              .filter(variable -> variable.isNamed() && !scope.contains(variable))
              .map(Planner::isPath)
              .collect(Collectors.toSet());
      scope.stream()
          .filter(variable -> variable.isNamed() && localPaths.contains(isPath(variable)))
          .forEach(needs::add);
      open.add(new Constraint(needs, given -> noMatch(negated, given), List.of()));
    }

    private Set<Variable> inScope(Stream<Variable> variables) {
      return variables.filter(scope::contains).collect(Collectors.toCollection(HashSet::new));
    }

    private List<Predicate<Match>> readyTests() {
      List<Constraint> ready =
          open.stream().filter(each -> bound.containsAll(each.needs())).toList();
      open.removeIf(each -> bound.containsAll(each.needs()));
      return ready.stream().map(each -> each.test().apply(bound)).toList();
    }

    private Source takeBestSource() {
      Source best = null;
      int owner = -1;
      for (int i = 0; i < open.size(); i++) {
        search.effort().spend(8);
        for (Source source : open.get(i).sources()) {
          if (!bound.contains(source.variable())
              && bound.containsAll(source.needs())
              && (best == null || expected(source) < expected(best))) {
            best = source;
            owner = i;
          }
        }
      }
      Source chosen = Objects.requireNonNull(best, "Every variable has a source.");
      open.remove(owner);
      return chosen;
    }

    private double expected(Source source) {
      return source.expected() * selectivity.getOrDefault(source.variable(), 1.0);
    }

    private Optional<Predicate<Match>> differsFromOthers(Variable variable) {
      int slot = search.slot(variable);
      int[] others = bound.stream().filter(Variable::isNamed).mapToInt(search::slot).toArray();
      if (!variable.isNamed() || others.length == 0) {
        return Optional.empty();
      }
      return Optional.of(
          match -> {
            Object value = match.get(slot);
            for (int other : others) {
              if (value.equals(match.get(other))) {
                return value instanceof String
                    || value instanceof Double
                    || value instanceof Boolean;
              }
            }
            return true;
          });
    }
  }

  private Predicate<Match> isState(Variable variable) {
    int slot = search.slot(variable);
    return match -> match.get(slot) instanceof Integer;
  }

  private Predicate<Match> noMatch(Pattern negated, Set<Variable> given) {
    Plan[] plans =
        Conjunction.of(negated).stream().map(each -> plan(each, given)).toArray(Plan[]::new);
    return match -> {
      for (Plan plan : plans) {
        if (plan.start(match).advance()) {
          return false;
        }
      }
      return true;
    };
  }

  private static boolean isPath(Variable variable) {
    return variable.sort() == Variable.Sort.PATH;
  }

  private static Stream<Variable> mentionedIn(Pattern part) {
    if (part instanceof Pattern.Holds holds) {
      return variablesOf(holds.rule());
    } else if (part instanceof Pattern.All || part instanceof Pattern.Either) {
      return Stream.empty();
    }
    return Stream.concat(
        part.bound(),
        part.ownTraits()
            .flatMap(
                trait ->
                    trait instanceof Trait.Same same
                        ? Stream.of(same.variable())
                        : Stream.empty()));
  }

  private static Stream<Variable> variablesOf(Formula formula) {
    return formula
        .tree()
        .flatMap(
            each ->
                each instanceof Formula.Bound bound ? Stream.of(bound.variable()) : Stream.empty());
  }
}
