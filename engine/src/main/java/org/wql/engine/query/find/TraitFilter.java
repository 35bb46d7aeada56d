package org.wql.engine.query.find;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.wql.engine.catalog.NamePattern;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Trait;

/** Tells whether a value has one of several traits. */
final class TraitFilter {
  private final SearchContext search;
  private final boolean anything;
  private final long types;
  private final NamePattern[] names;
  private final Ref[] uris;
  private final int[] slots;

  TraitFilter(List<Trait> traits, SearchContext search) {
    this.search = search;
    anything = traits.isEmpty();
    types =
        only(traits, Trait.Typed.class)
            .mapToLong(typed -> IndexedWorkflow.bit(typed.type()))
            .reduce(0, (a, b) -> a | b);
    names =
        only(traits, Trait.HasName.class)
            .map(named -> new NamePattern(named.name()))
            .toArray(NamePattern[]::new);
    uris = only(traits, Trait.Identified.class).map(Trait.Identified::uri).toArray(Ref[]::new);
    slots = only(traits, Trait.Same.class).mapToInt(same -> search.slot(same.variable())).toArray();
  }

  private static <T extends Trait> Stream<T> only(List<Trait> traits, Class<T> kind) {
    return traits.stream().filter(kind::isInstance).map(kind::cast);
  }

  /** A guess at the share of states that pass, by which the planner starts from the rarest. */
  double selectivity() {
    double share = 0.3 * Long.bitCount(types) + 0.02 * (uris.length + slots.length);
    for (NamePattern name : names) {
      share += name.isExact() ? 0.03 : name.prefix().isEmpty() ? 0.2 : 0.06;
    }
    return anything ? 1 : Math.min(share, 1);
  }

  boolean accepts(Match match, Object value) {
    if (value instanceof Integer state) {
      return acceptsState(match, state);
    }
    return anything
        || (match.toRdf(value) instanceof RdfResource resource && identifies(resource.uri()))
        || (names.length > 0 && isNamed(NamePattern.fold(search.attributes().text(match, value))));
  }

  boolean acceptsState(Match match, int state) {
    IndexedWorkflow indexed = match.indexed();
    for (int slot : slots) {
      if (match.get(slot).equals(state)) {
        return true;
      }
    }
    return anything
        || (types != 0 && (indexed.types(state) & types) != 0)
        || (names.length > 0 && isNamed(indexed.foldedName(state)))
        || (uris.length > 0 && identifies(indexed.state(state).uri()));
  }

  BitSet states(Match match) {
    int size = match.indexed().size();
    BitSet accepted = new BitSet(size);
    for (int state = 0; state < size; state++) {
      search.budget().spend(1 + names.length + uris.length);
      if (acceptsState(match, state)) {
        accepted.set(state);
      }
    }
    return accepted;
  }

  private boolean isNamed(String folded) {
    for (NamePattern name : names) {
      if (name.matchesFolded(folded)) {
        return true;
      }
    }
    return false;
  }

  private boolean identifies(String uri) {
    return Arrays.stream(uris)
        .anyMatch(
            ref -> ref.text().equals(ref.kind() == Ref.RefKind.URI ? uri : Uris.localName(uri)));
  }
}
