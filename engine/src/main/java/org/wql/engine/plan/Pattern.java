package org.wql.engine.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SourcePosition;

/** What FIND matches, or a part of it. */
public sealed interface Pattern {
  record All(List<Pattern> parts) implements Pattern {}

  record Either(List<Pattern> alternatives) implements Pattern {}

  record Absent(Pattern pattern) implements Pattern {}

  /** The variable has one of the traits. With none listed, anything will do. */
  record Is(PatternVariable variable, List<Trait> traits) implements Pattern {}

  /** One transition. */
  record Link(
      PatternVariable from,
      PatternVariable to,
      boolean eitherDirection,
      @Nullable PatternVariable transition)
      implements Pattern {}

  /** A way. WITHOUT and VIA are about the states between its ends. */
  record Way(
      PatternVariable from,
      PatternVariable to,
      List<Trait> without,
      List<Trait> via,
      @Nullable Listing listing)
      implements Pattern {}

  /** {@code PATH}: each way is a match of its own. Its length counts steps. */
  record Listing(
      PatternVariable path,
      int shortest,
      int longest,
      int repeatedStates,
      int repeatedTransitions,
      boolean eitherDirection,
      SourcePosition place) {}

  record InstanceOf(PatternVariable variable, Ref type) implements Pattern {}

  record Related(PatternVariable subject, Ref property, PatternVariable object)
      implements Pattern {}

  record Holds(Formula rule) implements Pattern {}

  /** Those that a match of this pattern binds: all but the ones under NOT or only read. */
  default Stream<PatternVariable> bound() {
    if (this instanceof All all) {
      return all.parts().stream().flatMap(Pattern::bound);
    } else if (this instanceof Either either) {
      return either.alternatives().stream().flatMap(Pattern::bound);
    } else if (this instanceof Is is) {
      return Stream.of(is.variable());
    } else if (this instanceof Link link) {
      return Stream.of(link.from(), link.to(), link.transition()).filter(Objects::nonNull);
    } else if (this instanceof Way way) {
      return Stream.concat(
          Stream.of(way.from(), way.to()), Stream.ofNullable(way.listing()).map(Listing::path));
    } else if (this instanceof InstanceOf instance) {
      return Stream.of(instance.variable());
    }
    return this instanceof Related related
        ? Stream.of(related.subject(), related.object())
        : Stream.empty();
  }

  /** This pattern and every pattern within it. */
  default Stream<Pattern> tree() {
    List<Pattern> all = new ArrayList<>(List.of(this));
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i) instanceof All conjunction) {
        all.addAll(conjunction.parts());
      } else if (all.get(i) instanceof Either either) {
        all.addAll(either.alternatives());
      } else if (all.get(i) instanceof Absent not) {
        all.add(not.pattern());
      }
    }
    return all.stream();
  }

  /** Those of this part itself, not of the parts within it. */
  default Stream<Trait> ownTraits() {
    if (this instanceof Way way) {
      return Stream.concat(way.without().stream(), way.via().stream());
    }
    return this instanceof Is is ? is.traits().stream() : Stream.empty();
  }
}
