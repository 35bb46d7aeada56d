package org.wql.engine.query.find;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Trait;

/** Parts that must all match. None of them is a list of parts or of alternatives. */
record Conjunction(List<Pattern> parts) {
  static final int MOST_PARTS = 2000;

  /** Multiplies a pattern's alternatives out. */
  static List<Conjunction> of(Pattern pattern) {
    if (pattern instanceof Pattern.Either either) {
      List<Conjunction> all = new ArrayList<>();
      for (Pattern alternative : either.alternatives()) {
        all.addAll(of(alternative));
        requireFew(size(all));
      }
      return all;
    } else if (pattern instanceof Pattern.All all) {
      List<Conjunction> product = List.of(new Conjunction(List.of()));
      for (Pattern part : all.parts()) {
        product = product(product, of(part));
      }
      return product;
    }
    return List.of(new Conjunction(List.of(pattern)));
  }

  private static List<Conjunction> product(List<Conjunction> firsts, List<Conjunction> seconds) {
    requireFew(size(firsts) * seconds.size() + size(seconds) * firsts.size());
    return firsts.stream()
        .flatMap(
            first ->
                seconds.stream()
                    .map(
                        second ->
                            new Conjunction(
                                Stream.concat(first.parts.stream(), second.parts.stream())
                                    .toList())))
        .toList();
  }

  private static long size(List<Conjunction> conjunctions) {
    return conjunctions.stream().mapToLong(each -> each.parts.size()).sum();
  }

  static void requireFew(long parts) {
    if (parts > MOST_PARTS) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "This is past the limit on pattern size, %d parts once the alternatives are multiplied out."
              .formatted(MOST_PARTS));
    }
  }

  <P extends Pattern> Stream<P> all(Class<P> kind) {
    return parts.stream().filter(kind::isInstance).map(kind::cast);
  }

  /** Those that a match binds, in the order of the text. */
  Set<PatternVariable> variables() {
    return parts.stream()
        .flatMap(Pattern::bound)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The variables that can only be states: all nodes, but those that only RDF speaks of. */
  Set<PatternVariable> states() {
    Set<PatternVariable> states = variables();
    states.removeIf(variable -> variable.sort() != PatternVariable.Sort.NODE);
    Stream.concat(all(Pattern.InstanceOf.class), all(Pattern.Related.class))
        .flatMap(Pattern::bound)
        .forEach(states::remove);
    states.addAll(structural());
    return states;
  }

  /** The variables at the end of a transition or a way, or with a type. */
  Set<PatternVariable> structural() {
    return parts.stream()
        .filter(
            part ->
                part instanceof Pattern.Link
                    || part instanceof Pattern.Way
                    || (part instanceof Pattern.Is is
                        && !is.traits().isEmpty()
                        && is.traits().stream().allMatch(Trait.Typed.class::isInstance)))
        .flatMap(Pattern::bound)
        .filter(variable -> variable.sort() == PatternVariable.Sort.NODE)
        .collect(Collectors.toSet());
  }
}
