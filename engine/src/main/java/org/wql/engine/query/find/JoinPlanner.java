package org.wql.engine.query.find;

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
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Formula;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Trait;

/**
 * Orders the parts of a conjunction. It always binds next the variable that is expected to have the
 * fewest values, and tests each part as soon as its variables are bound: the greedy join ordering
 * of query optimisers, at a cost that is polynomial in the size of the pattern.
 */
final class JoinPlanner {
  private static final double TYPICAL_STATES = 30;

  private final SearchContext search;
  private long planned;

  JoinPlanner(SearchContext search) {
    this.search = search;
  }

  /** The given variables are bound before the plan runs. */
  JoinPlan plan(Conjunction conjunction, Set<PatternVariable> given) {
    planned += conjunction.parts().size();
    Conjunction.requireFew(planned);
    return new Ordering(conjunction, given).plan();
  }

  /** The plan of one conjunction while it grows. */
  private final class Ordering {
    private final Conjunction conjunction;
    private final Set<PatternVariable> bound;
    private final Set<PatternVariable> scope;
    private final Set<PatternVariable> states;
    private final List<Constraint> open = new ArrayList<>();
    private final Map<PatternVariable, Double> selectivity = new HashMap<>();

    Ordering(Conjunction conjunction, Set<PatternVariable> given) {
      this.conjunction = conjunction;
      bound = new HashSet<>(given);
      scope = new HashSet<>(given);
      scope.addAll(conjunction.variables());
      states = conjunction.states();
      conjunction.parts().forEach(this::add);
      states.stream().filter(variable -> !given.contains(variable)).forEach(this::addScan);
    }

    JoinPlan plan() {
      List<Predicate<Match>> first = new ArrayList<>();
      conjunction.structural().stream()
          .filter(bound::contains)
          .forEach(each -> first.add(isState(each)));
      first.addAll(readyTests());
      List<JoinPlan.Stage> stages = new ArrayList<>();
      while (!bound.containsAll(scope)) {
        ValueSource source = takeBestSource();
        PatternVariable variable = source.variable();
        List<Predicate<Match>> tests = new ArrayList<>();
        if (states.contains(variable) && !source.givesStates()) {
          tests.add(isState(variable));
        }
        differsFromOthers(variable).ifPresent(tests::add);
        bound.add(variable);
        tests.addAll(readyTests());
        stages.add(new JoinPlan.Stage(search.slot(variable), source.open(), tests));
      }
      return new JoinPlan(first, stages, search.budget());
    }

    private void add(Pattern part) {
      if (part instanceof Pattern.Is is) {
        addTraits(is);
      } else if (part instanceof Pattern.Link link) {
        open.addAll(new TransitionConstraint(link, search).constraints(search));
      } else if (part instanceof Pattern.Way way) {
        PathConstraint compiled = new PathConstraint(way, search);
        requireInScope(compiled.listed());
        open.addAll(compiled.constraints());
      } else if (part instanceof Pattern.InstanceOf instance) {
        open.add(new RdfConstraints(search).instanceOf(instance));
      } else if (part instanceof Pattern.Related related) {
        open.addAll(new RdfConstraints(search).related(related));
      } else if (part instanceof Pattern.Holds holds) {
        addRule(holds.rule());
      } else {
        addNegation(((Pattern.Absent) part).pattern());
      }
    }

    private void requireInScope(Set<PatternVariable> variables) {
      for (PatternVariable variable : variables) {
        if (!scope.contains(variable)) {
          throw new WqlException(
              ErrorCode.UNKNOWN_NAME,
              "WITHOUT or VIA names %s, which one of the alternatives does not bind."
                  .formatted(variable.name()));
        }
      }
    }

    private void addTraits(Pattern.Is is) {
      PatternVariable variable = is.variable();
      if (is.traits().isEmpty()) {
        return;
      } else if (!states.contains(variable)
          && is.traits().size() == 1
          && is.traits().get(0) instanceof Trait.Identified identified) {
        open.add(new RdfConstraints(search).is(variable, identified.uri()));
        return;
      }
      TraitFilter filter = new TraitFilter(is.traits(), search);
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
                  new ValueSource(
                      variable,
                      Set.of(),
                      TYPICAL_STATES,
                      true,
                      match -> ValueCursor.of(filter.states(match))))
              : Constraint.of(Set.of(variable), test));
    }

    private void addScan(PatternVariable variable) {
      if (!selectivity.containsKey(variable)) {
        TraitFilter any = new TraitFilter(List.of(), search);
        open.add(
            Constraint.of(
                Set.of(variable),
                match -> true,
                new ValueSource(
                    variable,
                    Set.of(),
                    TYPICAL_STATES,
                    true,
                    match -> ValueCursor.of(any.states(match)))));
      }
    }

    private void addRule(Formula rule) {
      if (rule instanceof Formula.Both and) {
        addRule(and.left());
        addRule(and.right());
        return;
      }
      boolean estimates = rule.tree().anyMatch(Formula.Probability.class::isInstance);
      Set<PatternVariable> needs = estimates ? scope : inScope(variablesOf(rule));
      FormulaEvaluator.Term term = new FormulaEvaluator(search, conjunction, scope).compile(rule);
      open.add(Constraint.of(needs, match -> Boolean.TRUE.equals(term.value(match, null))));
    }

    /** Its own variables differ from all around it, so it waits for those that they could equal. */
    private void addNegation(Pattern negated) {
      Set<PatternVariable> mentioned =
          negated.tree().flatMap(JoinPlanner::mentionedIn).collect(Collectors.toSet());
      Set<PatternVariable> needs = inScope(mentioned.stream());
      Set<Boolean> localPaths =
          mentioned.stream()
              .filter(variable -> variable.isNamed() && !scope.contains(variable))
              .map(JoinPlanner::isPath)
              .collect(Collectors.toSet());
      scope.stream()
          .filter(variable -> variable.isNamed() && localPaths.contains(isPath(variable)))
          .forEach(needs::add);
      open.add(new Constraint(needs, given -> noMatch(negated, given), List.of()));
    }

    private Set<PatternVariable> inScope(Stream<PatternVariable> variables) {
      return variables.filter(scope::contains).collect(Collectors.toCollection(HashSet::new));
    }

    private List<Predicate<Match>> readyTests() {
      List<Constraint> ready =
          open.stream().filter(each -> bound.containsAll(each.needs())).toList();
      open.removeIf(each -> bound.containsAll(each.needs()));
      return ready.stream().map(each -> each.test().apply(bound)).toList();
    }

    private ValueSource takeBestSource() {
      ValueSource best = null;
      int owner = -1;
      for (int i = 0; i < open.size(); i++) {
        search.budget().spend(8);
        for (ValueSource source : open.get(i).sources()) {
          if (!bound.contains(source.variable())
              && bound.containsAll(source.needs())
              && (best == null || expected(source) < expected(best))) {
            best = source;
            owner = i;
          }
        }
      }
      ValueSource chosen = Objects.requireNonNull(best, "Every variable has a source.");
      open.remove(owner);
      return chosen;
    }

    private double expected(ValueSource source) {
      return source.expected() * selectivity.getOrDefault(source.variable(), 1.0);
    }

    private Optional<Predicate<Match>> differsFromOthers(PatternVariable variable) {
      int slot = search.slot(variable);
      int[] others =
          bound.stream().filter(PatternVariable::isNamed).mapToInt(search::slot).toArray();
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

  private Predicate<Match> isState(PatternVariable variable) {
    int slot = search.slot(variable);
    return match -> match.get(slot) instanceof Integer;
  }

  private Predicate<Match> noMatch(Pattern negated, Set<PatternVariable> given) {
    JoinPlan[] plans =
        Conjunction.of(negated).stream().map(each -> plan(each, given)).toArray(JoinPlan[]::new);
    return match -> {
      for (JoinPlan plan : plans) {
        if (plan.start(match).advance()) {
          return false;
        }
      }
      return true;
    };
  }

  private static boolean isPath(PatternVariable variable) {
    return variable.sort() == PatternVariable.Sort.PATH;
  }

  private static Stream<PatternVariable> mentionedIn(Pattern part) {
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

  private static Stream<PatternVariable> variablesOf(Formula formula) {
    return formula
        .tree()
        .flatMap(
            each ->
                each instanceof Formula.Bound bound ? Stream.of(bound.variable()) : Stream.empty());
  }
}
