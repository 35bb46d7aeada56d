package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.wql.engine.model.Transition;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;

/** {@code a -> b}: one stored transition. */
final class TransitionConstraint {
  private final Pattern.Link link;
  private final int from;
  private final int to;

  TransitionConstraint(Pattern.Link link, SearchContext search) {
    this.link = link;
    this.from = search.slot(link.from());
    this.to = search.slot(link.to());
  }

  List<Constraint> constraints(SearchContext search) {
    Constraint linked =
        Constraint.of(
            Constraint.setOf(link.from(), link.to()),
            match -> neighbours(match, from, true).get(match.state(to)),
            new ValueSource(
                link.to(),
                Set.of(link.from()),
                1.5,
                true,
                match -> ValueCursor.of(neighbours(match, from, true))),
            new ValueSource(
                link.from(),
                Set.of(link.to()),
                1.5,
                true,
                match -> ValueCursor.of(neighbours(match, to, false))));
    PatternVariable named = link.transition();
    if (named == null) {
      return List.of(linked);
    }
    int slot = search.slot(named);
    return List.of(
        linked,
        Constraint.of(
            Constraint.setOf(link.from(), link.to(), named),
            match -> transitions(match).contains(match.get(slot)),
            new ValueSource(
                named,
                linked.needs(),
                1,
                false,
                match -> ValueCursor.of(transitions(match).iterator()))));
  }

  private BitSet neighbours(Match match, int slot, boolean forward) {
    BitSet found = match.indexed().addNeighbours(match.state(slot), forward, new BitSet());
    return link.eitherDirection()
        ? match.indexed().addNeighbours(match.state(slot), !forward, found)
        : found;
  }

  /** Those between the two matched states. */
  List<Transition> transitions(Match match) {
    Stream<Transition> found = between(match, true);
    return (link.eitherDirection() ? Stream.concat(found, between(match, false)).distinct() : found)
        .toList();
  }

  private Stream<Transition> between(Match match, boolean forward) {
    Adjacency edges = match.indexed().transitions(forward);
    return edges
        .entries(match.state(from))
        .filter(entry -> edges.end(entry) == match.state(to))
        .mapToObj(entry -> match.indexed().workflow().transitions().get(edges.edge(entry)));
  }
}
