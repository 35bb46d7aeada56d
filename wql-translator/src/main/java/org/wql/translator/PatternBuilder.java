package org.wql.translator;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Trait;
import org.wql.translator.grammar.WqlLexer;
import org.wql.translator.grammar.WqlParser.BracedContext;
import org.wql.translator.grammar.WqlParser.FigureContext;
import org.wql.translator.grammar.WqlParser.HopContext;
import org.wql.translator.grammar.WqlParser.InstanceOfContext;
import org.wql.translator.grammar.WqlParser.LinkContext;
import org.wql.translator.grammar.WqlParser.ListedWayContext;
import org.wql.translator.grammar.WqlParser.OptionContext;
import org.wql.translator.grammar.WqlParser.PartContext;
import org.wql.translator.grammar.WqlParser.PassedContext;
import org.wql.translator.grammar.WqlParser.PatternContext;
import org.wql.translator.grammar.WqlParser.RelatedContext;
import org.wql.translator.grammar.WqlParser.RestrictionContext;
import org.wql.translator.grammar.WqlParser.TermContext;
import org.wql.translator.grammar.WqlParser.WayContext;

/** Builds the pattern of a FIND. */
final class PatternBuilder {
  /** The search for a way doubles with each entry. */
  private static final int MOST_VIA = 8;

  private final Terms terms;
  private int unnamed;

  PatternBuilder(Terms terms) {
    this.terms = terms;
  }

  Pattern pattern(PatternContext tree, PatternScope scope) {
    List<Pattern> parts = new ArrayList<>();
    for (PartContext part : tree.part()) {
      parts.add(
          new Pattern.Either(part.option().stream().map(option -> option(option, scope)).toList()));
    }
    if (tree.expression() != null) {
      parts.add(
          new Pattern.Holds(new FormulaBuilder(terms, scope, Map.of()).rule(tree.expression())));
    }
    return new Pattern.All(List.copyOf(parts));
  }

  private Pattern option(OptionContext tree, PatternScope scope) {
    return tree.NOT() == null
        ? figure(tree.figure(), scope)
        : new Pattern.Absent(figure(tree.figure(), scope.under(tree.figure())));
  }

  private Pattern figure(FigureContext tree, PatternScope scope) {
    if (tree instanceof BracedContext braced) {
      return pattern(braced.pattern(), scope);
    }
    List<Pattern> parts = new ArrayList<>();
    PatternVariable last = term(tree.getRuleContext(TermContext.class, 0), scope, parts);
    if (tree instanceof ListedWayContext path) {
      Pattern.Listing listing =
          new PathOptionsBuilder(terms).build(path, scope.variable(path.variable));
      parts.add(way(last, term(path.term(1), scope, parts), path.restriction(), listing, scope));
    }
    for (HopContext hop : tree.getRuleContexts(HopContext.class)) {
      last = hop(last, hop, scope, parts);
    }
    return new Pattern.All(List.copyOf(parts));
  }

  /** Adds the hop's parts, and returns where it ends. */
  private PatternVariable hop(
      PatternVariable from, HopContext tree, PatternScope scope, List<Pattern> parts) {
    if (tree instanceof InstanceOfContext instance) {
      if (!Set.of("a", "an").contains(Source.folded(instance.word()))) {
        throw Source.error(
            ErrorCode.SYNTAX, instance.word(), "Expected A, as in @x IS A <:Doctor>.");
      }
      parts.add(new Pattern.InstanceOf(from, terms.ref(instance.type)));
      return from;
    }
    PatternVariable to = term(tree.getRuleContext(TermContext.class, 0), scope, parts);
    if (tree instanceof LinkContext link) {
      parts.add(
          new Pattern.Link(
              from,
              to,
              link.either != null,
              link.variable == null ? null : scope.variable(link.variable)));
    } else if (tree instanceof WayContext way) {
      parts.add(way(from, to, way.restriction(), null, scope));
    } else {
      parts.add(new Pattern.Related(from, terms.ref(((RelatedContext) tree).property), to));
    }
    return to;
  }

  private PatternVariable term(TermContext tree, PatternScope scope, List<Pattern> parts) {
    boolean named = tree.variable != null;
    PatternVariable variable =
        named
            ? scope.variable(tree.variable)
            : new PatternVariable(String.valueOf(++unnamed), PatternVariable.Sort.NODE);
    Stream<Trait> traits =
        named
            ? tree.trait().stream().flatMap(each -> traits(each.getStart()))
            : names(tree.getStart());
    parts.add(new Pattern.Is(variable, traits.toList()));
    return variable;
  }

  private Pattern way(
      PatternVariable from,
      PatternVariable to,
      List<RestrictionContext> trees,
      Pattern.@Nullable Listing listing,
      PatternScope scope) {
    List<Trait> without = new ArrayList<>();
    List<Trait> via = new ArrayList<>();
    for (RestrictionContext tree : trees) {
      for (PassedContext entry : tree.passed()) {
        Stream<Trait> traits =
            entry.trait() == null
                ? Stream.of(new Trait.Same(scope.variable(entry.getStart())))
                : traits(entry.getStart());
        traits.forEach(tree.VIA() == null ? without::add : via::add);
        if (via.size() > MOST_VIA) {
          throw Source.error(
              ErrorCode.LIMIT, entry, "This is past the limit on VIA, " + MOST_VIA + " entries.");
        }
      }
    }
    return new Pattern.Way(from, to, List.copyOf(without), List.copyOf(via), listing);
  }

  /** Here a bare word is a type. */
  private Stream<Trait> traits(Token token) {
    if (Set.of(WqlLexer.STRING, WqlLexer.PARAMETER, WqlLexer.URI).contains(token.getType())) {
      return names(token);
    }
    String word = token.getText();
    String type =
        Trait.TYPES.stream()
            .filter(word::equalsIgnoreCase)
            .findFirst()
            .orElseThrow(
                () ->
                    new WqlException(
                        ErrorCode.UNKNOWN_NAME,
                        Source.place(token),
                        "There is no type %s.%s A state's name goes in quotes."
                            .formatted(word, Suggestions.nearest(word, Trait.TYPES))));
    return Stream.of(new Trait.Typed(type));
  }

  private Stream<Trait> names(Token token) {
    return terms
        .refs(token)
        .map(
            ref ->
                ref.kind() == Ref.RefKind.NAME
                    ? new Trait.HasName(ref.text())
                    : new Trait.Identified(ref));
  }
}
